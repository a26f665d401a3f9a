#include "daemon/link/pacer.h"

#define NANOSECONDS UINT64_C(1000)       /* in one of the clock's microseconds */
#define STEP (MILLISECOND * NANOSECONDS) /* between wake-ups, while the line is saturated */

static uint64_t time_to_carry(const struct pacer *pacer, size_t length)
{
    return length * (SECOND * NANOSECONDS * line_bits_a_byte(&pacer->line) / pacer->line.baud);
}

static uint64_t next_reply_at(const struct pacer *pacer)
{
    struct replies *replies = &pacer->port->replies;
    if (pacer->carried_replies >= replies->count)
        return NEVER;
    return pacer->reply_clock +
           time_to_carry(pacer, replies_at(replies, pacer->carried_replies)->length);
}

static void set_timer(struct pacer *pacer)
{
    size_t withheld = pacer->port->link.input.withheld;
    size_t in_a_step = (size_t)(STEP / time_to_carry(pacer, 1)) + 1;
    uint64_t due = next_reply_at(pacer);
    if (withheld > 0)
        due =
            min_time(due, pacer->input_clock + time_to_carry(pacer, min_size(withheld, in_a_step)));
    timer_set(&pacer->timer, due == NEVER ? NEVER : due / NANOSECONDS + 1);
}

static void on_timer(struct timer *timer)
{
    struct pacer *pacer = CONTAINER_OF(timer, struct pacer, timer);
    struct link *link = &pacer->port->link;
    uint64_t carried = (clock_now() * NANOSECONDS - pacer->input_clock) / time_to_carry(pacer, 1);
    size_t count = carried < link->input.withheld ? (size_t)carried : link->input.withheld;
    link->input.withheld -= count;
    pacer->input_clock += time_to_carry(pacer, count);
    if (pacer->is_on)
        set_timer(pacer);
    link->on_input(link->context);
}

void pacer_init(struct pacer *pacer, struct port *port, const struct line_settings *line,
                bool is_on)
{
    *pacer = (struct pacer){.port = port, .is_on = is_on, .line = *line};
    timer_init(&pacer->timer, on_timer);
}

void pacer_release(struct pacer *pacer)
{
    if (!pacer->is_on)
        return;
    pacer->is_on = pacer->is_sending = false;
    pacer->port->link.input.withheld = pacer->carried_replies = 0;
    timer_set(&pacer->timer, 0); /* to tell of that input */
}

void pacer_withhold(struct pacer *pacer, size_t length)
{
    struct input *input = &pacer->port->link.input;
    if (!pacer->is_on)
        return;
    if (input->withheld == 0)
        pacer->input_clock = clock_now() * NANOSECONDS;
    input->withheld += length;
    set_timer(pacer);
}

static size_t replies_due(struct pacer *pacer)
{
    uint64_t now = clock_now() * NANOSECONDS;
    /* Replies go unwritten too: with their client, or when there are too many. */
    pacer->carried_replies = min_size(pacer->carried_replies, pacer->port->replies.count);
    if (!pacer->is_sending)
        pacer->reply_clock = now;
    while (next_reply_at(pacer) <= now) {
        pacer->reply_clock = next_reply_at(pacer);
        pacer->carried_replies++;
    }
    pacer->is_sending = next_reply_at(pacer) != NEVER;
    return pacer->carried_replies;
}

bool pacer_write_replies(struct pacer *pacer)
{
    struct port *port = pacer->port;
    size_t due = pacer->is_on ? replies_due(pacer) : port->replies.count;
    size_t written = replies_write(&port->replies, port->fd, due);
    if (pacer->is_on) {
        pacer->carried_replies -= written;
        set_timer(pacer);
    }
    return written < due;
}
