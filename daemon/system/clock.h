/* Monotonic microseconds, and one-shot timers. The daemon's one event loop is SD_EVENT_DEFAULT. */
#pragma once

#include "base/util.h"

#include <systemd/sd-event.h>

uint64_t clock_now(void);

/* For a source that lasts as long as the loop, which then frees it. If it could not be added, the
 * loop ends with that `result`. */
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
