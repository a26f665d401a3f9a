#include "daemon/system/trouble.h"

#include "daemon/system/log.h"

#include <stdarg.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#define GRACE (5 * SECOND)
#define SLOWEST_BOOT (120 * SECOND)

void trouble_log(struct trouble *trouble)
{
    if (trouble_exists(trouble) && !trouble->is_logged)
        log_warning("%s", trouble->problem.text);
    trouble->is_logged = true;
}

/* The queue file is there only while udev has events. Its folder's time tells of recent ones. */
static bool udev_is_still_booting(void)
{
    struct stat folder;
    if (clock_now() >= SLOWEST_BOOT || stat("/run/udev", &folder) < 0)
        return false;
    return access("/run/udev/queue", F_OK) == 0 ||
           time(NULL) - folder.st_mtime < (time_t)(GRACE / SECOND);
}

static void on_timer(struct timer *timer)
{
    struct trouble *trouble = CONTAINER_OF(timer, struct trouble, timer);
    if (udev_is_still_booting()) {
        timer_set(timer, clock_now() + GRACE);
        return;
    }
    trouble_log(trouble);
    if (trouble->on_lasting)
        trouble->on_lasting(trouble);
}

void trouble_init(struct trouble *trouble)
{
    *trouble = (struct trouble){0};
    timer_init(&trouble->timer, on_timer);
    /* A waiting hotplug event or first frame may end the trouble, so those go first. */
    sd_event_source_set_priority(trouble->timer.source, SD_EVENT_PRIORITY_NORMAL + 1);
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
