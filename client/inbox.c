#include "client/inbox.h"

#include "protocol/mdisplay/flash.h"
#include "protocol/mdisplay/reply.h"

/* A line that never falls silent is bounded by count. */
#define NOISE_LIMIT 256 /* bytes before a reply or an event */
#define STALE_BYTE_LIMIT 8192
#define EVENT_TIME 10 /* milliseconds; the display sends them half as often at most */

#define REPLY_TIME 250 /* milliseconds for the longest reply at 600 baud */
#define SLICES 128

enum arrival { GOT_NOTHING, GOT_TOUCH, GOT_REPLY };

void md_inbox_restart(struct md_line *line)
{
    md_framer_init(&line->framer, line->mode.binary, line->frame, sizeof line->frame);
}

void md_inbox_drop_half_reply(struct md_line *line)
{
    const struct md_framer *framer = &line->framer;
    uint8_t start = line->mode.binary ? MD_TOUCH_EVENT : md_flash_byte(md_touch_word);
    if (framer->is_skipping || (!framer->ended && framer->length > 0 && line->frame[0] != start))
        md_inbox_restart(line);
}

static enum arrival take_byte(struct md_line *line, uint8_t byte, MD_Status *status)
{
    enum md_frame_event event;
    struct md_touch touch = {0, 0, 0, 0};
    md_framer_feed(&line->framer, &byte, 1, &event);
    if (event != MD_FRAME_COMPLETE)
        return GOT_NOTHING;
    if (md_decode_touch(line->frame, line->framer.length, line->mode, &touch)) {
        md_touch_queue_add(&line->touches, &touch);
        return GOT_TOUCH;
    }
    enum md_reply_kind kind = md_decode_reply(line->frame, line->framer.length, line->mode, status);
    if (kind == MD_GARBLED_REPLY)
        *status = MD_GARBLED;
    return kind == MD_NOT_A_REPLY ? GOT_NOTHING : GOT_REPLY;
}

struct md_wait md_wait_for(uint32_t timeout)
{
    struct md_wait wait = {.timeout = timeout};
    wait.events_left = md_add_time(timeout, REPLY_TIME) / EVENT_TIME;
    return wait;
}

static void end_wait(struct md_wait *wait, MD_Status status)
{
    wait->is_over = true;
    wait->status = status;
}

/* A read that brings a byte does not say how long it took. So after the first, the time that is
 * left is waited for in slices, and noise cannot start it anew. */
static bool await_byte(const struct md_line *line, struct md_wait *wait, uint8_t *byte)
{
    int result;
    do
        result =
            line->port.read(line->port.context, byte, wait->slice ? wait->slice : wait->timeout);
    while (result == 0 && wait->slice && --wait->slices_left > 0);
    if (result <= 0) {
        end_wait(wait, result < 0 ? MD_Status_PortError : MD_Status_Timeout);
    } else if (!wait->slice) {
        wait->slice = md_add_time(wait->timeout, REPLY_TIME) / SLICES + 1;
        wait->slices_left = SLICES;
    }
    return result > 0;
}

void md_inbox_read(struct md_line *line, struct md_wait *wait)
{
    uint8_t byte;
    while (!wait->is_over && await_byte(line, wait, &byte)) {
        MD_Status status = MD_Status_BadReply;
        enum arrival arrival = take_byte(line, byte, &status);
        if (arrival == GOT_TOUCH) {
            wait->noise = 0;
            if (--wait->events_left == 0)
                end_wait(wait, MD_Status_Timeout);
            return;
        }
        if (arrival == GOT_REPLY || ++wait->noise == NOISE_LIMIT)
            end_wait(wait, status);
    }
}

MD_Status md_inbox_read_reply(struct md_line *line, uint32_t timeout)
{
    struct md_wait wait = md_wait_for(timeout);
    while (!wait.is_over)
        md_inbox_read(line, &wait);
    return wait.status;
}

MD_Status md_inbox_skim(struct md_line *line)
{
    for (unsigned i = 0; i < STALE_BYTE_LIMIT; i++) {
        uint8_t byte;
        MD_Status unused;
        int result = line->port.read(line->port.context, &byte, 0);
        if (result <= 0)
            return result < 0 ? MD_Status_PortError : MD_Status_Timeout;
        if (take_byte(line, byte, &unused) == GOT_TOUCH)
            return MD_Status_Success;
    }
    return MD_Status_BadReply;
}
