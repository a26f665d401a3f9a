/* An M Display's power-on and Reset: init.txt, the protocol that it sets, and the boot image. */
#include "daemon/display/mdisplay/mdisplay.h"

#include <errno.h>

#define INIT_FILE_LIMIT MIB /* it is read in one go */

static void complain_of_line(void *display, unsigned line, const char *cause)
{
    display_complain(display, _("init.txt:%u: %s; the line is skipped"), line, cause);
}

static void read_settings(struct mdisplay *md)
{
    struct display *display = &md->display;
    bool strict = display->config.strict;
    struct cause cause;
    struct script *script;
    FILE *stream;
    md->settings = md_settings_default();
    int result = card_open_stream(&display->card, "init.txt", &stream, &cause);
    if (result == 0)
        result =
            script_open(&script, stream, INIT_FILE_LIMIT, display_script_ansi(display), &cause);
    if (result == 0) {
        md_settings_read(&md->settings, script, strict, complain_of_line, display);
        script_close(script);
    } else if (result != -ENOENT) {
        display_complain(display, "init.txt: %s", cause.text);
    }
}

/* A boot image that fails is a bad line of init.txt, and no fault of the Reset. */
static int continue_boot(struct mdisplay *md, int image_result, struct cause *cause)
{
    md->booting = image_result == -EINPROGRESS;
    if (md->booting)
        return -EINPROGRESS;
    md->display.card.short_names_only = md->display.config.strict;
    if (image_result < 0) {
        cause_prefix(cause, "BootImage");
        complain_of_line(&md->display, md->settings.boot_image_line, cause->text);
    } else if (*md->settings.boot_image && md_renderer_note(md->renderer)) {
        display_say(&md->display, REMARK_WARNING, "init.txt:%u: BootImage: %s",
                    md->settings.boot_image_line, md_renderer_note(md->renderer));
    }
    md->display.line = md->settings.line; /* last: the reply goes out at the old rate */
    return 0;
}

static int draw_boot_image(struct mdisplay *md, struct cause *cause)
{
    struct md_command image = {md_spec_by_opcode(MD_OP_IMAGE), 3,
                               .args[2].text = md->settings.boot_image};
    struct card *card = &md->display.card;
    /* The manual's own example has a long name here. */
    if (card->short_names_only && !card_path_is_short(md->settings.boot_image))
        display_complain(&md->display,
                         "init.txt:%u: BootImage: the module may read only 8.3 file names",
                         md->settings.boot_image_line);
    card->short_names_only = false;
    return *md->settings.boot_image ? md_renderer_run(md->renderer, &image, cause) : 0;
}

void mdisplay_set_mode(struct mdisplay *md, struct md_mode mode)
{
    md->mode = mode;
    if (!md->framer.body || md->framer.binary != mode.binary)
        md_framer_init(&md->framer, mode.binary, md->frame, sizeof md->frame);
}

int mdisplay_reset(struct mdisplay *md)
{
    struct display *display = &md->display;
    struct cause cause;
    mdisplay_allow_touch(md, false); /* first: an Up goes out in the old protocol */
    touch_areas_clear(&md->areas);
    md->past = (struct md_past){.has_advised_host_power = md->past.has_advised_host_power};
    md->mark = NO_MARK;
    md->path_identity = 0;
    read_settings(md);
    display->card_asks_for_trace = md->settings.trace;
    mdisplay_set_mode(md, md->settings.mode);
    md_renderer_reset(md->renderer, md->settings.orientation);
    return continue_boot(md, draw_boot_image(md, &cause), &cause);
}

int mdisplay_resume_reset(struct mdisplay *md, struct cause *cause)
{
    return continue_boot(md, md_renderer_resume(md->renderer, cause), cause);
}

void mdisplay_power_on(struct display *display)
{
    struct cause unused;
    display->cold_start.is_intact = true;
    for (int result = mdisplay_reset(mdisplay_of(display)); result == -EINPROGRESS;)
        result = mdisplay_resume_reset(mdisplay_of(display), &unused);
}
