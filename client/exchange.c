#include "client/exchange.h"

#include "client/catch_up.h"

#define STALE_EVENT_LIMIT 8192 /* for a line that never falls silent */

static void discard_input(struct md_line *line)
{
    MD_Status status = MD_Status_Success;
    for (unsigned i = 0; i < STALE_EVENT_LIMIT && status == MD_Status_Success; i++)
        status = md_inbox_skim(line);
    if (status == MD_Status_Success || status == MD_Status_BadReply)
        line->is_behind = true;
    md_inbox_drop_half_reply(line);
}

void md_line_note_status(struct md_line *line, MD_Status status)
{
    if (!md_is_from_display(status))
        line->is_behind = line->needs_redraw = true;
    if (status == MD_Status_SerialError || status == MD_Status_ChecksumError)
        line->needs_redraw = true;
}

/* The touch callback can call in while a reply is awaited. That reply then comes first. */
static void finish_waiting(struct md_line *line)
{
    struct md_wait *wait = line->unanswered;
    if (!wait)
        return;
    while (!wait->is_over)
        md_inbox_read(line, wait);
    if (wait->status == MD_GARBLED)
        wait->status = MD_Status_BadReply;
    md_line_note_status(line, wait->status);
    line->unanswered = NULL;
}

static bool calls_back(const struct md_line *line)
{
    return line->on_touch && !line->is_in_callback;
}

static void call_back(struct md_line *line, const MD_Touch *touch)
{
    line->is_in_callback = true;
    line->on_touch(touch);
    line->is_in_callback = false;
}

static void deliver_touches(struct md_line *line)
{
    MD_Touch touch;
    while (calls_back(line) && md_touch_queue_take(&line->touches, &touch))
        call_back(line, &touch);
}

static bool is_open(const struct md_line *line)
{
    return line->port.write && line->port.read;
}

void md_line_start_afresh(struct md_line *line)
{
    md_inbox_restart(line);
    md_touch_queue_release(&line->touches);
}

void md_line_open(struct md_line *line, const MD_Port *port)
{
    if (line->unanswered && !line->unanswered->is_over)
        *line->unanswered = (struct md_wait){.is_over = true, .status = MD_Status_PortError};
    finish_waiting(line);
    line->port = port ? *port : (MD_Port){NULL, NULL, NULL};
    line->is_behind = false;
    md_line_start_afresh(line);
}

MD_Status md_line_begin(struct md_line *line, struct md_outbox *outbox)
{
    finish_waiting(line);
    md_outbox_init(outbox, line);
    outbox->failed = !is_open(line);
    if (outbox->failed)
        return MD_Status_PortError;
    discard_input(line);
    if (!line->is_behind)
        return MD_Status_Success;
    return line->timeout > 0 ? md_catch_up(line, outbox) : MD_Status_Timeout;
}

/* The command goes out in any case, since a display can draw without being heard. */
MD_Status md_line_end(struct md_line *line, struct md_outbox *outbox, MD_Status begun,
                      uint32_t delay)
{
    struct md_wait wait = md_wait_for(md_add_time(line->timeout, delay));
    md_outbox_flush(outbox);
    wait.status = outbox->failed ? MD_Status_PortError : begun;
    wait.is_over = wait.status != MD_Status_Success;
    line->unanswered = &wait;
    deliver_touches(line);
    while (!wait.is_over) {
        md_inbox_read(line, &wait);
        deliver_touches(line);
    }
    finish_waiting(line);
    line->unanswered = NULL; /* so it is, but GCC cannot tell */
    return wait.status;
}

/* Any reply that it meets is a late one, which the next command would discard too. */
static MD_Status await_touch(struct md_line *line, uint32_t milliseconds)
{
    MD_Status status = MD_Status_Success;
    while (line->touches.count == 0 && status == MD_Status_Success)
        status = md_inbox_skim(line);
    if (status != MD_Status_Timeout || milliseconds == 0)
        return status;
    struct md_wait wait = md_wait_for(milliseconds);
    while (line->touches.count == 0 && !wait.is_over)
        md_inbox_read(line, &wait);
    return wait.status;
}

MD_Status md_line_poll(struct md_line *line, MD_Touch *touch, uint32_t milliseconds)
{
    finish_waiting(line);
    MD_Status status = is_open(line) ? await_touch(line, milliseconds) : MD_Status_PortError;
    if (status == MD_Status_PortError)
        md_touch_queue_release(&line->touches);
    if (!md_touch_queue_take(&line->touches, touch))
        return status == MD_Status_PortError ? status : MD_Status_Timeout;
    if (calls_back(line))
        call_back(line, touch);
    return MD_Status_Success;
}
