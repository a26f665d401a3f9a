/* Monotonic microseconds, and one-shot timers on the event loop. */
#pragma once

#include "base/util.h"

#include <systemd/sd-event.h>

uint64_t clock_now(void);

struct timer {
    sd_event_source *source;
    uint64_t due;
    void (*expire)(struct timer *timer);
};

int timer_init(struct timer *timer, sd_event *loop, void (*expire)(struct timer *timer));
void timer_finish(struct timer *timer);

/* NEVER stops it. */
void timer_set(struct timer *timer, uint64_t due);
