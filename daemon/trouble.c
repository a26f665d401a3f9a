#include "daemon/trouble.h"

#include "daemon/log.h"

#include <stdarg.h>
#include <string.h>
#include <unistd.h>

#define GRACE (5 * SECOND)
#define SLOWEST_BOOT (120 * SECOND)

static void log_problem(struct trouble *trouble)
{
    if (trouble_exists(trouble) && !trouble->is_logged)
        log_warning("%s", trouble->problem.text);
    trouble->is_logged = true;
}

static bool udev_is_still_booting(void)
{
    return clock_now() < SLOWEST_BOOT && access("/run/udev/queue", F_OK) == 0;
}

static void on_timer(struct timer *timer)
{
    struct trouble *trouble = CONTAINER_OF(timer, struct trouble, timer);
    if (udev_is_still_booting()) {
        timer_set(timer, clock_now() + GRACE);
        return;
    }
    log_problem(trouble);
    if (trouble->on_lasting)
        trouble->on_lasting(trouble);
}

int trouble_init(struct trouble *trouble, sd_event *loop)
{
    *trouble = (struct trouble){0};
    return timer_init(&trouble->timer, loop, on_timer);
}

void trouble_finish(struct trouble *trouble)
{
    log_problem(trouble);
    timer_finish(&trouble->timer);
}

void trouble_note(struct trouble *trouble, const char *format, ...)
{
    struct cause problem;
    va_list arguments;
    va_start(arguments, format);
    cause_vset(&problem, format, arguments);
    va_end(arguments);
    if (strcmp(problem.text, trouble->problem.text) == 0)
        return;
    /* A problem that keeps changing must not put its line off for ever. */
    if (!trouble_exists(trouble) || trouble->is_logged)
        timer_set(&trouble->timer, clock_now() + GRACE);
    trouble->problem = problem;
    trouble->is_logged = false;
}

void trouble_end(struct trouble *trouble)
{
    trouble->problem.text[0] = '\0';
    timer_set(&trouble->timer, NEVER);
}
