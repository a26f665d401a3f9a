#include "client/watch.h"

#include "client/exchange.h"
#include "protocol/mdisplay/flash.h"

/* In milliseconds. */
#define CHECK_INTERVAL 500U
#define RESET_TIME 5000U /* beyond the timeout, since a Reset may load a boot image */

/* Inlined into a sketch's main(), a command's buffers would stay on its stack for good. */
#ifdef __GNUC__
#define NOT_INLINED __attribute__((noinline))
#else
#define NOT_INLINED
#endif

/* Sends a command of the library's own, of which the error callback hears nothing. */
NOT_INLINED static MD_Status ask(struct md_display *display, uint8_t opcode, uint32_t delay)
{
    struct md_line *line = &display->line;
    struct md_outbox outbox;
    struct md_spec spec;
    struct md_command command = {.spec = &spec, .args = {{.integer = display->watch.mark}}};
    md_flash_copy(&spec, md_spec_by_opcode(opcode), sizeof spec);
    command.count = md_spec_takes(&spec, 1) ? 1 : 0;
    MD_Status begun = md_line_begin(line, &outbox);
    md_encode_command(&command, line->mode, md_outbox_sink(&outbox));
    return md_line_end(line, &outbox, begun, delay);
}

void md_watch_set_mark(struct md_display *display)
{
    if (!display->line.needs_redraw)
        display->watch.lacks_mark =
            ask(display, MD_OP_SET_MARK, RESET_TIME) == MD_Status_UnknownCommand;
}

/* The mark is set first, so that a restart in the middle of the drawing takes it away. */
static void redraw(struct md_display *display)
{
    struct md_line *line = &display->line;
    md_touch_queue_release(&line->touches); /* a display that has restarted sends no Up */
    line->needs_redraw = ask(display, MD_OP_RESET, RESET_TIME) != MD_Status_Success;
    md_watch_set_mark(display);
    if (!line->needs_redraw)
        display->watch.on_redraw();
}

/* Returns whether the display answers. */
static bool check(struct md_display *display)
{
    struct md_watch *watch = &display->watch;
    struct md_line *line = &display->line;
    bool needed_redraw = line->needs_redraw;
    line->is_in_callback = true;
    MD_Status status =
        ask(display, needed_redraw || watch->lacks_mark ? MD_OP_PING : MD_OP_CHECK_MARK, 0);
    bool answers = md_is_from_display(status);
    /* A lost check spoils no picture. But without a mark, it is the only sign of a restart. */
    line->needs_redraw =
        needed_redraw || status == MD_Status_MarkLost || (!answers && watch->lacks_mark);
    if (answers && watch->clock)
        watch->checked_at = (uint16_t)watch->clock();
    if (answers && line->needs_redraw)
        redraw(display);
    line->is_in_callback = false;
    return answers;
}

static bool check_is_due(const struct md_display *display)
{
    const struct md_watch *watch = &display->watch;
    return display->line.needs_redraw || !watch->clock ||
           (uint16_t)(watch->clock() - watch->checked_at) >= CHECK_INTERVAL;
}

MD_Status md_watch_poll(struct md_display *display, MD_Touch *touch, uint32_t milliseconds)
{
    struct md_line *line = &display->line;
    MD_Status status;
    do {
        uint32_t slice = milliseconds < CHECK_INTERVAL ? milliseconds : CHECK_INTERVAL;
        bool answers = !check_is_due(display) || check(display);
        status = md_line_poll(line, touch, answers ? slice : 0); /* or the check took the time */
        if ((!answers || status == MD_Status_PortError) && display->watch.reconnect) {
            md_line_start_afresh(line);
            display->watch.reconnect();
        }
        milliseconds -= slice;
    } while (status == MD_Status_Timeout && milliseconds > 0 && display->watch.on_redraw);
    return status;
}
