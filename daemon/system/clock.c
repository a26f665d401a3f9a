#include "daemon/system/clock.h"

#include <stdbool.h>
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

void loop_adopt(int result, sd_event_source *source)
{
    if (result < 0)
        sd_event_exit(SD_EVENT_DEFAULT, result);
    sd_event_source_set_floating(source, true);
    sd_event_source_unref(source);
}

void timer_init(struct timer *timer, void (*expire)(struct timer *timer))
{
    *timer = (struct timer){.due = NEVER, .expire = expire};
    /* The accuracy is 1 microsecond; the default would be a quarter of a second. */
    int result = sd_event_add_time(SD_EVENT_DEFAULT, &timer->source, CLOCK_MONOTONIC, NEVER, 1,
                                   on_time, timer);
    loop_adopt(result, timer->source);
    sd_event_source_set_enabled(timer->source, SD_EVENT_OFF);
}

void timer_set(struct timer *timer, uint64_t due)
{
    if (due == timer->due)
        return;
    timer->due = due;
    sd_event_source_set_time(timer->source, due);
    sd_event_source_set_enabled(timer->source, due == NEVER ? SD_EVENT_OFF : SD_EVENT_ONESHOT);
}
