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

static struct md_mode archive_mode(struct md_mode mode, struct archive *archive)
{
    mode.binary = archive_bool(archive, mode.binary);
    mode.checksum = archive_bool(archive, mode.checksum);
    return mode;
}

void mdisplay_archive(struct display *display, struct archive *archive)
{
    struct mdisplay *md = mdisplay_of(display);
    struct cause cause;
    mdisplay_set_mode(md, archive_mode(md->mode, archive));
    archive_framer(&md->framer, archive);
    md_renderer_archive(md->renderer, archive);
    display->finger.is_ignored = archive_bool(archive, display->finger.is_ignored);
    touch_areas_archive(&md->areas, display->screen, archive);
    if (archive_has_format(archive, 7)) {
        md->reply_mode = archive_mode(md->reply_mode, archive);
        md->past.has_lost_layer = archive_bool(archive, md->past.has_lost_layer);
        md->past.may_have_missed_layer = archive_bool(archive, md->past.may_have_missed_layer);
        md->past.may_have_missed_paint = archive_bool(archive, md->past.may_have_missed_paint);
        md->mark = archive_int(archive, md->mark, NO_MARK, UINT16_MAX);
    }
    if (archive_is_loading(archive) && !archive->error &&
        md_renderer_reopen_font(md->renderer, &cause) < 0)
        display_complain(display, "the host's font: %s; the built-in one stands in", cause.text);
}

int mdisplay_check_state(const struct display *display, struct cause *cause)
{
    if ((mdisplay_of(display)->settings.orientation - display->screen->orientation) % 180 != 0)
        return FAIL(cause, -ESTALE, "init.txt has turned the screen to another size");
    return 0;
}

/* init.txt applies as it is now, and the picture stays. */
void mdisplay_restart(struct display *display)
{
    struct mdisplay *md = mdisplay_of(display);
    display->screen->orientation = md->settings.orientation;
    display->line = md->settings.line;
    mdisplay_set_mode(md, md->settings.mode);
}
