#include "client/catch_up.h"

#include "protocol/mdisplay/flash.h"

#define STALE_REPLY_LIMIT 256 /* for a line that never falls silent */
#define SHORTEST_MARKER 2     /* runs */
#define LONG_RUN 15           /* longer than any in a marker; also for one of unknown length */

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
    md_outbox_flush(outbox);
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
    for (unsigned i = 0; i <= length && md_is_from_display(status); i++) {
        put_ping(outbox, i < length);
        status = read_on(outbox, search);
    }
    return status;
}

static MD_Status pass_marker(struct md_outbox *outbox, uint32_t marker)
{
    struct search search = {marker, 0, false};
    MD_Status status = send_run(outbox, 0, &search);
    for (int shift = 28; shift >= 0 && md_is_from_display(status); shift -= 4)
        if (marker >> shift != 0)
            status = send_run(outbox, (unsigned)(marker >> shift & 0xF), &search);
    for (unsigned i = 0; md_is_from_display(status) && !search.is_found; i++)
        status = i < STALE_REPLY_LIMIT ? read_on(outbox, &search) : MD_Status_BadReply;
    return status;
}

/* Replies have no numbers, and a lost one cannot be told from a late one. So this sends a marker
 * and reads up to its replies. Those may be late too, so each attempt has another. A silent display
 * gets none. */
MD_Status md_catch_up(struct md_line *line, struct md_outbox *outbox)
{
    put_ping(outbox, false);
    MD_Status status = flush_and_read(outbox);
    if (!md_is_from_display(status))
        return status;
    status = pass_marker(outbox, marker_for(line->attempts++));
    if (status == MD_Status_Success) {
        line->is_behind = false;
        line->attempts = 0;
    }
    return status;
}
