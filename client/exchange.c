#include "client/exchange.h"

#include "protocol/mdisplay/framer.h"
#include "protocol/mdisplay/reply.h"

/* A line that never falls silent is bounded by count. */
#define NOISE_LIMIT 256 /* bytes before a reply */
#define STALE_BYTE_LIMIT 8192
#define STALE_REPLY_LIMIT 256

/* Unlike noise, it shows that the display answers. Callers get BadReply. */
#define GARBLED 0xFF04U

#define REPLY_TIME 250 /* milliseconds for the longest reply at 600 baud */
#define SLICES 128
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

static uint32_t add_time(uint32_t a, uint32_t b)
{
    return a + b < b ? 0xFFFFFFFFUL : a + b;
}

/* A read that brings a byte does not say how long it took. So after the first, the time that is
 * left is waited for in slices, and noise cannot start it anew. */
static MD_Status read_reply(const struct md_line *line, uint32_t timeout)
{
    uint8_t body[MD_REPLY_MAX];
    struct md_framer framer;
    uint32_t wait = timeout;
    unsigned waits_left = 1;
    md_framer_init(&framer, line->mode.binary, body, sizeof body);
    for (unsigned count = 0; count < NOISE_LIMIT;) {
        uint8_t byte;
        uint16_t status;
        enum md_frame_event event;
        int result = line->port.read(line->port.context, &byte, wait);
        if (result < 0)
            return MD_Status_PortError;
        if (result == 0 && --waits_left == 0)
            return MD_Status_Timeout;
        if (result == 0)
            continue;
        if (count++ == 0) {
            wait = add_time(timeout, REPLY_TIME) / SLICES + 1;
            waits_left = SLICES;
        }
        md_framer_feed(&framer, &byte, 1, &event);
        if (event != MD_FRAME_COMPLETE)
            continue;
        enum md_reply_kind kind = md_decode_reply(body, framer.length, line->mode, &status);
        if (kind != MD_NOT_A_REPLY)
            return kind == MD_GOOD_REPLY ? status : GARBLED;
    }
    return MD_Status_BadReply;
}

static bool is_from_display(MD_Status status)
{
    return status < MD_Status_Timeout || status > MD_Status_PortError;
}

/* With an argument, which it does not take, it is refused with a status that calls seldom get. */
static void put_ping(struct md_outbox *outbox, bool with_argument)
{
    static const uint8_t binary[] = {MD_OP_PING, 0};
    struct md_mode mode = outbox->line->mode;
    if (mode.binary)
        md_encode_frame(binary, with_argument ? 2 : 1, mode, md_outbox_sink(outbox));
    else
        md_encode_frame((const uint8_t *)"Ping 0", with_argument ? 6 : 4, mode,
                        md_outbox_sink(outbox));
}

static MD_Status flush_and_read(struct md_outbox *outbox)
{
    flush(outbox);
    return outbox->failed ? MD_Status_PortError : read_reply(outbox->line, outbox->line->timeout);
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
    if (status == GARBLED)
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
    uint8_t byte;
    for (unsigned i = 0; i < STALE_BYTE_LIMIT; i++)
        if (line->port.read(line->port.context, &byte, 0) <= 0)
            return;
    line->is_behind = true;
}

MD_Status md_line_begin(struct md_line *line, struct md_outbox *outbox)
{
    outbox->line = line;
    outbox->length = 0;
    outbox->failed = !line->port.write || !line->port.read;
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
    flush(outbox);
    MD_Status status = outbox->failed ? MD_Status_PortError : begun;
    if (status == MD_Status_Success)
        status = read_reply(line, add_time(line->timeout, delay));
    if (status == GARBLED)
        status = MD_Status_BadReply;
    if (!is_from_display(status))
        line->is_behind = true;
    return status;
}
