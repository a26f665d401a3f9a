/* Runs a display without an event loop: its clock skips ahead instead of waiting. */
#pragma once

#include "daemon/display/display.h"

static inline void step_skipping_ahead(struct display *display)
{
    if (display_due(display) > display->now)
        display->now = display_due(display);
    display_step(display);
}

static inline void feed_skipping_ahead(struct display *display, const uint8_t *bytes, size_t length)
{
    for (size_t used = 0; used < length;) {
        used += display->ops->feed(display, bytes + used, length - used);
        while (!display_takes_input(display))
            step_skipping_ahead(display);
    }
}
