#include "daemon/system/clock.h"

#include <time.h>

uint64_t clock_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * SECOND + (uint64_t)now.tv_nsec / 1000;
}

static int on_time(sd_event_source *source, uint64_t usec, void *context)
{
    struct timer *timer = context;
    (void)source;
    (void)usec;
    timer->due = NEVER;
    timer->expire(timer);
    return 0;
}

int timer_init(struct timer *timer, sd_event *loop, void (*expire)(struct timer *timer))
{
    *timer = (struct timer){.due = NEVER, .expire = expire};
    /* The accuracy is 1 microsecond; the default would be a quarter of a second. */
    int result = sd_event_add_time(loop, &timer->source, CLOCK_MONOTONIC, NEVER, 1, on_time, timer);
    return result < 0 ? result : sd_event_source_set_enabled(timer->source, SD_EVENT_OFF);
}

void timer_finish(struct timer *timer)
{
    timer->source = sd_event_source_disable_unref(timer->source);
}

void timer_set(struct timer *timer, uint64_t due)
{
    if (due == timer->due)
        return;
    timer->due = due;
    sd_event_source_set_time(timer->source, due);
    sd_event_source_set_enabled(timer->source, due == NEVER ? SD_EVENT_OFF : SD_EVENT_ONESHOT);
}
