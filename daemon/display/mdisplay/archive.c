/* An M Display's state over a restart. */
#include "daemon/display/mdisplay/mdisplay.h"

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
static void archive_touch(struct mdisplay *md, struct archive *archive)
{
    struct display *display = &md->display;
    display->ignores_touches = archive_bool(archive, display->ignores_touches);
    touch_areas_archive(&md->areas, display->screen, archive);
}

void mdisplay_archive(struct display *display, struct archive *archive)
{
    struct mdisplay *md = mdisplay_of(display);
    struct md_mode mode = md->mode;
    struct cause cause;
    mode.binary = archive_bool(archive, mode.binary);
    mode.checksum = archive_bool(archive, mode.checksum);
    mdisplay_set_mode(md, mode);
    archive_framer(&md->framer, archive);
    md_renderer_archive(md->renderer, archive);
    archive_touch(md, archive);
    if (archive_is_loading(archive)) {
        display->is_as_started = false;
        display->density_is_due = true;
    }
    if (archive_is_loading(archive) && !archive->error &&
        md_renderer_reopen_font(md->renderer, &cause) < 0)
        display_complain(display, "the host's font: %s; the built-in one stands in", cause.text);
}

/* init.txt applies as it is now, and the picture stays. */
int mdisplay_restored(struct display *display, struct cause *cause)
{
    struct mdisplay *md = mdisplay_of(display);
    const struct md_settings *settings = &md->settings;
    if ((settings->orientation - display->screen->orientation) % 180 != 0)
        return FAIL(cause, -ESTALE, "init.txt has turned the screen to another size");
    display->screen->orientation = settings->orientation;
    display->line = settings->line;
    mdisplay_set_mode(md, settings->mode);
    return 0;
}
