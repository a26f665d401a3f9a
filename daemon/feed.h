/* A link's input as a display's events, for the pump and for resuming. */
#pragma once

#include "daemon/display/event.h"
#include "daemon/link/input.h"

/* Of an input that is not empty: a run of bytes, or a line error. */
static inline struct event feed_next(struct input *input)
{
    struct event event = {.origin = ORIGIN_HOST};
    event.length = input_peek(input, &event.bytes);
    event.kind = event.length > 0 ? EVENT_BYTES : EVENT_LINE_ERROR;
    return event;
}

static inline bool is_fed(const struct event *event)
{
    return event->kind == EVENT_BYTES || event->kind == EVENT_LINE_ERROR;
}

/* Call once such an event is applied. */
static inline void feed_consume(struct input *input, const struct event *event, size_t used)
{
    if (event->kind == EVENT_BYTES)
        input_consume(input, used);
    else
        input_consume_error(input);
}
