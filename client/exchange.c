#include "client/exchange.h"

#include "protocol/mdisplay/flash.h"

/* A line that never falls silent is bounded by count. */
#define STALE_EVENT_LIMIT 8192
#define STALE_REPLY_LIMIT 256

#define SHORTEST_MARKER 2 /* runs */
#define LONG_RUN 15       /* longer than any in a marker; also for one of unknown length */

static void flush(struct md_outbox *outbox)
{
    const MD_Port *port = &outbox->line->port;
    if (!outbox->failed && outbox->length > 0)
        outbox->failed = !port->write(port->context, outbox->bytes, outbox->length);
    outbox->length = 0;
}

static void outbox_put(void *context, uint8_t byte)
{
    struct md_outbox *outbox = context;
    outbox->bytes[outbox->length++] = byte;
    if (outbox->length == sizeof outbox->bytes)
        flush(outbox);
}

struct md_sink md_outbox_sink(struct md_outbox *outbox)
{
    return (struct md_sink){outbox_put, outbox};
}

static bool is_from_display(MD_Status status)
{
    return status < MD_Status_Timeout || status > MD_Status_PortError;
}

/* With an argument, which it does not take, it is refused with a status that calls seldom get. */
static void put_ping(struct md_outbox *outbox, bool with_argument)
{
    struct md_spec ping;
    struct md_command command = {.spec = &ping, .count = with_argument};
    md_flash_copy(&ping, md_spec_by_opcode(MD_OP_PING), sizeof ping);
    ping.types[0] = MD_UINT8;
    md_encode_command(&command, outbox->line->mode, md_outbox_sink(outbox));
}

static MD_Status flush_and_read(struct md_outbox *outbox)
{
    flush(outbox);
    return outbox->failed ? MD_Status_PortError
                          : md_inbox_read_reply(outbox->line, outbox->line->timeout);
}

/* A marker is runs of refused Pings, with a good Ping around each. Here a hex digit is a run's
 * length. The runs count the attempt in base 4, as 2, 4, 6 or 8. Lost replies only shorten a run,
 * so they cannot make an earlier marker look like a later one; nor can a script's refusal beside
 * it. */
static uint32_t marker_for(uint16_t attempt)
{
    uint32_t marker = 0;
    for (unsigned i = 0; i < SHORTEST_MARKER || attempt > 0; i++, attempt /= 4)
        marker |= (uint32_t)(2 + 2 * (attempt % 4)) << 4 * i;
    return marker;
}

struct search {
    uint32_t marker;
    uint32_t seen; /* the runs since two good Pings in a row */
    bool is_found;
};

static MD_Status read_on(struct md_outbox *outbox, struct search *search)
{
    MD_Status status = flush_and_read(outbox);
    unsigned run = (unsigned)(search->seen & 0xF);
    search->is_found = status == MD_Status_Success && search->seen == search->marker;
    if (status == MD_GARBLED)
        search->seen = LONG_RUN;
    else if (status == MD_Status_WrongArgumentCount)
        search->seen += run < LONG_RUN;
    else
        search->seen = run > 0 && run < LONG_RUN ? search->seen << 4 : 0;
    return status;
}

/* It reads a reply after each Ping, since a small host has little room for them. */
static MD_Status send_run(struct md_outbox *outbox, unsigned length, struct search *search)
{
    MD_Status status = MD_Status_Success;
    for (unsigned i = 0; i <= length && is_from_display(status); i++) {
        put_ping(outbox, i < length);
        status = read_on(outbox, search);
    }
    return status;
}

static MD_Status pass_marker(struct md_outbox *outbox, uint32_t marker)
{
    struct search search = {marker, 0, false};
    MD_Status status = send_run(outbox, 0, &search);
    for (int shift = 28; shift >= 0 && is_from_display(status); shift -= 4)
        if (marker >> shift != 0)
            status = send_run(outbox, (unsigned)(marker >> shift & 0xF), &search);
    for (unsigned i = 0; is_from_display(status) && !search.is_found; i++)
        status = i < STALE_REPLY_LIMIT ? read_on(outbox, &search) : MD_Status_BadReply;
    return status;
}

/* Replies have no numbers, and a lost one cannot be told from a late one. So this sends a marker
 * and reads up to its replies. Those may be late too, so each attempt has another. A silent display
 * gets none. */
static MD_Status catch_up(struct md_line *line, struct md_outbox *outbox)
{
    put_ping(outbox, false);
    MD_Status status = flush_and_read(outbox);
    if (!is_from_display(status))
        return status;
    status = pass_marker(outbox, marker_for(line->attempts++));
    if (status == MD_Status_Success) {
        line->is_behind = false;
        line->attempts = 0;
    }
    return status;
}

static void discard_input(struct md_line *line)
{
    MD_Status status = MD_Status_Success;
    for (unsigned i = 0; i < STALE_EVENT_LIMIT && status == MD_Status_Success; i++)
        status = md_inbox_skim(line);
    if (status == MD_Status_Success || status == MD_Status_BadReply)
        line->is_behind = true;
    md_inbox_drop_half_reply(line);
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
    if (!is_from_display(wait->status))
        line->is_behind = true;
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

void md_line_open(struct md_line *line, const MD_Port *port)
{
    if (line->unanswered && !line->unanswered->is_over)
        *line->unanswered = (struct md_wait){.is_over = true, .status = MD_Status_PortError};
    finish_waiting(line);
    line->port = port ? *port : (MD_Port){NULL, NULL, NULL};
    line->is_behind = false;
    md_inbox_restart(line);
    md_touch_queue_release(&line->touches);
}

MD_Status md_line_begin(struct md_line *line, struct md_outbox *outbox)
{
    finish_waiting(line);
    outbox->line = line;
    outbox->length = 0;
    outbox->failed = !is_open(line);
    if (outbox->failed)
        return MD_Status_PortError;
    discard_input(line);
    if (!line->is_behind)
        return MD_Status_Success;
    return line->timeout > 0 ? catch_up(line, outbox) : MD_Status_Timeout;
}

/* The command goes out in any case, since a display can draw without being heard. */
MD_Status md_line_end(struct md_line *line, struct md_outbox *outbox, MD_Status begun,
                      uint32_t delay)
{
    struct md_wait wait = md_wait_for(md_add_time(line->timeout, delay));
    flush(outbox);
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
