/* An M Display's state over a restart. */
#include "daemon/device/mdisplay.h"

#include <errno.h>

static void archive_framer(struct md_framer *framer, struct archive *archive)
{
    framer->in_frame = archive_bool(archive, framer->in_frame);
    framer->after_dle = archive_bool(archive, framer->after_dle);
    framer->is_skipping = archive_bool(archive, framer->is_skipping);
    framer->ended = archive_bool(archive, framer->ended);
    framer->fault =
        (enum md_frame_event)archive_int(archive, (int)framer->fault, 0, MD_FRAME_BAD_ESCAPE);
    framer->length = (size_t)archive_int(archive, (int)framer->length, 0, (int)framer->capacity);
    archive_bytes(archive, framer->body, framer->length);
}

/* The finger is not the host's doing, and is left out. */
static void archive_touch(struct mdisplay *display, struct archive *archive)
{
    struct device *device = &display->device;
    device->ignores_touches = archive_bool(archive, device->ignores_touches);
    touch_areas_archive(&display->areas, device->screen, archive);
}

void mdisplay_archive(struct device *device, struct archive *archive)
{
    struct mdisplay *display = mdisplay_of(device);
    struct md_mode mode = display->mode;
    struct cause cause;
    mode.binary = archive_bool(archive, mode.binary);
    mode.checksum = archive_bool(archive, mode.checksum);
    mdisplay_set_mode(display, mode);
    archive_framer(&display->framer, archive);
    md_renderer_archive(display->renderer, archive);
    archive_touch(display, archive);
    if (archive_is_loading(archive)) {
        device->is_as_started = false;
        device->density_is_due = true;
    }
    if (archive_is_loading(archive) && !archive->error &&
        md_renderer_reopen_font(display->renderer, &cause) < 0)
        device_complain(device, "the host's font: %s; the built-in one stands in", cause.text);
}

/* init.txt applies as it is now, and the picture stays. */
int mdisplay_restored(struct device *device, struct cause *cause)
{
    struct mdisplay *display = mdisplay_of(device);
    const struct md_settings *settings = &display->settings;
    if ((settings->orientation - device->screen->orientation) % 180 != 0)
        return FAIL(cause, -ESTALE, "init.txt has turned the screen to another size");
    device->screen->orientation = settings->orientation;
    device->line = settings->line;
    mdisplay_set_mode(display, settings->mode);
    return 0;
}
