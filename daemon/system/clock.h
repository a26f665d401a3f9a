/* Monotonic microseconds, and one-shot timers. The daemon's one event loop is SD_EVENT_DEFAULT. */
#pragma once

#include "base/util.h"

#include <systemd/sd-event.h>

uint64_t clock_now(void);

/* Gives a source to the loop, which frees it at its own end. `result` is that of adding the source:
 * if it is an error, the loop exits with it. */
void loop_adopt(int result, sd_event_source *source);

/* It must stay in place for as long as the loop runs. */
struct timer {
    sd_event_source *source;
    uint64_t due;
    void (*expire)(struct timer *timer);
};

void timer_init(struct timer *timer, void (*expire)(struct timer *timer));

/* NEVER stops it. */
void timer_set(struct timer *timer, uint64_t due);
