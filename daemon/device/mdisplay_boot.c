/* An M Display's power-on and Reset: init.txt, the protocol that it sets, and the boot image. */
#include "daemon/device/mdisplay.h"

#include <errno.h>

#define INIT_FILE_LIMIT MIB /* it is read in one go */

static void complain_of_line(void *device, unsigned line, const char *cause)
{
    device_complain(device, "init.txt:%u: %s; the line is skipped", line, cause);
}

static void read_settings(struct mdisplay *display)
{
    struct device *device = &display->device;
    bool strict = device->options->strict;
    struct cause cause;
    struct script *script;
    FILE *stream;
    display->settings = md_settings_default();
    int result = card_open_stream(&device->card, "init.txt", &stream, &cause);
    if (result == 0)
        result = script_open(&script, stream, INIT_FILE_LIMIT, device_script_ansi(device), &cause);
    if (result == 0) {
        md_settings_read(&display->settings, script, strict, complain_of_line, device);
        script_close(script);
    } else if (result != -ENOENT) {
        device_complain(device, "init.txt: %s", cause.text);
    }
}

/* A boot image that fails is a bad line of init.txt, and no fault of the Reset. */
static int continue_boot(struct mdisplay *display, int image_result, struct cause *cause)
{
    display->booting = image_result == -EINPROGRESS;
    if (display->booting)
        return -EINPROGRESS;
    display->device.card.short_names_only = display->device.options->strict;
    if (image_result < 0) {
        cause_prefix(cause, "BootImage");
        complain_of_line(&display->device, display->settings.boot_image_line, cause->text);
    }
    display->device.line = display->settings.line; /* last: the reply goes out at the old rate */
    return 0;
}

static int draw_boot_image(struct mdisplay *display, struct cause *cause)
{
    struct md_command image = {md_spec_by_opcode(MD_OP_IMAGE), 3,
                               .args[2].text = display->settings.boot_image};
    struct card *card = &display->device.card;
    /* The manual's own example has a long name here. */
    if (card->short_names_only && !card_path_is_short(display->settings.boot_image))
        device_complain(&display->device,
                        "init.txt:%u: BootImage: the module may read only 8.3 file names",
                        display->settings.boot_image_line);
    card->short_names_only = false;
    return *display->settings.boot_image ? md_renderer_run(display->renderer, &image, cause) : 0;
}

void mdisplay_set_mode(struct mdisplay *display, struct md_mode mode)
{
    display->mode = mode;
    if (!display->framer.body || display->framer.binary != mode.binary)
        md_framer_init(&display->framer, mode.binary, display->frame, sizeof display->frame);
}

int mdisplay_reset(struct mdisplay *display)
{
    struct device *device = &display->device;
    struct cause cause;
    mdisplay_allow_touch(display, false); /* first: an Up goes out in the old protocol */
    touch_areas_clear(&display->areas);
    read_settings(display);
    device->trace.by_card = display->settings.trace;
    mdisplay_set_mode(display, display->settings.mode);
    md_renderer_reset(display->renderer, display->settings.orientation);
    return continue_boot(display, draw_boot_image(display, &cause), &cause);
}

int mdisplay_resume_reset(struct mdisplay *display, struct cause *cause)
{
    return continue_boot(display, md_renderer_resume(display->renderer, cause), cause);
}

void mdisplay_power_on(struct device *device)
{
    struct cause unused;
    device->is_as_started = true;
    for (int result = mdisplay_reset(mdisplay_of(device)); result == -EINPROGRESS;)
        result = mdisplay_resume_reset(mdisplay_of(device), &unused);
}
