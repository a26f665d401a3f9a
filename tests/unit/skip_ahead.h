/* Runs a display without an event loop: its clock skips ahead instead of waiting. */
#pragma once

#include "daemon/display/display.h"

/* At the display's own time, and with the host as it stood. */
static inline size_t apply_now(struct display *display, struct event event)
{
    event.time = display->now;
    event.host = display->host;
    return display_apply(display, &event);
}

static inline size_t feed_one_command(struct display *display, const uint8_t *bytes, size_t length)
{
    return apply_now(display, (struct event){EVENT_BYTES, .bytes = bytes, .length = length});
}

static inline void feed_skipping_ahead(struct display *display, const uint8_t *bytes, size_t length)
{
    for (size_t used = 0; used < length;) {
        used += feed_one_command(display, bytes + used, length - used);
        while (!display_takes_input(display))
            display_skip_ahead(display);
    }
}

static inline void let_time_pass(struct display *display, uint64_t duration)
{
    uint64_t end = display->now + duration;
    while (display_due(display) <= end)
        display_skip_ahead(display);
    display->now = end;
}
