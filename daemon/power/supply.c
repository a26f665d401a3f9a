#include "daemon/power/supply.h"

#include "daemon/link/port.h"
#include "daemon/system/hotplug.h"
#include "daemon/system/log.h"
#include "daemon/system/trouble.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#define DEBOUNCE (50 * MILLISECOND)

/* A host can speak before its supply is seen, as when a USB adapter reports its lines late. So what
 * comes while it is off waits this long before it is taken for noise. */
#define NOISE_DELAY (100 * MILLISECOND)
#define NOISE_OF_A_LIVE_HOST 200 /* bytes */

struct supply {
    struct pump *pump;
    const struct power_options *options;
    struct power_line line;
    sd_event_source *source;
    struct hotplug hotplug;
    struct trouble trouble;

    bool level; /* before debouncing */
    uint64_t level_since;
    struct timer debounce;

    struct timer noise_timer;
    size_t suspect;   /* leading bytes of the input, when that timer was set */
    size_t discarded; /* since the host went off */
};

/* Takes the line's level once that has lasted until `now`. */
static void settle(struct supply *supply, uint64_t now)
{
    if (supply->level == supply->pump->supply_is_on || now < supply->level_since + DEBOUNCE)
        return;
    log_limited_info("the host is %s", supply->level ? "on" : "off");
    supply->discarded = 0;
    timer_set(&supply->noise_timer, NEVER);
    pump_follow_supply(supply->pump, supply->level);
}

static void close_line(struct supply *supply)
{
    supply->source = sd_event_source_disable_unref(supply->source);
    power_line_close(&supply->line);
}

/* Changes have their times, so a short cut counts even if the daemon was busy throughout. */
static void take_change(struct supply *supply, struct power_change change)
{
    if (change.level < 0) {
        trouble_note(&supply->trouble,
                     "the host counts as on: cannot watch %s: %s; choose another line",
                     supply->options->name, strerror(-change.level));
        close_line(supply);
    }
    settle(supply, change.time);
    supply->level = change.level != 0;
    supply->level_since = change.time;
    timer_set(&supply->debounce, change.time + DEBOUNCE);
}

/* A modem line's watcher misses a change that comes right after another, so look too. */
static void catch_up(struct supply *supply)
{
    struct power_change change;
    while (supply->source && power_line_next_change(&supply->line, &change))
        take_change(supply, change);
    int level = supply->source ? power_line_level(&supply->line) : supply->level;
    if (level != supply->level)
        take_change(supply, (struct power_change){clock_now(), level});
}

static int on_change(sd_event_source *source, int fd, uint32_t events, void *supply)
{
    (void)source;
    (void)fd;
    (void)events;
    catch_up(supply);
    return 0;
}

static void on_debounce(struct timer *timer)
{
    struct supply *supply = CONTAINER_OF(timer, struct supply, debounce);
    catch_up(supply);
    settle(supply, clock_now());
}

static void on_noise_timer(struct timer *timer)
{
    struct supply *supply = CONTAINER_OF(timer, struct supply, noise_timer);
    catch_up(supply);
    if (!supply->level && supply->level_since + NOISE_DELAY <= clock_now()) {
        size_t before = supply->discarded;
        supply->discarded += supply->suspect;
        supply->pump->noise = supply->suspect;
        if (before < NOISE_OF_A_LIVE_HOST && supply->discarded >= NOISE_OF_A_LIVE_HOST)
            log_limited(
                "bytes keep coming although %s says that the host is off, and are ignored; check "
                "that wire, and whether --host-power needs a !",
                supply->options->name);
    }
    pump_wake(supply->pump);
}

void supply_notify(struct supply *supply)
{
    const struct pump *pump = supply->pump;
    if (pump->supply_is_on || pump->noise > 0 || supply->noise_timer.due != NEVER ||
        input_is_empty(&pump->link->input))
        return;
    supply->suspect = input_length(&pump->link->input);
    timer_set(&supply->noise_timer, clock_now() + NOISE_DELAY);
}

static void open_line(struct supply *supply)
{
    struct link *link = supply->pump->link;
    struct cause cause;
    int port = supply->options->modem_line ? CONTAINER_OF(link, struct port, link)->fd : -1;
    if (supply->options->modem_line && !link->connected) /* the link says so itself */
        return;
    int result = power_line_open(&supply->line, supply->options, port, &cause);
    if (result == 0 && sd_event_add_io(SD_EVENT_DEFAULT, &supply->source, supply->line.changes,
                                       EPOLLIN, on_change, supply) < 0)
        result = FAIL_NO_MEMORY(&cause);
    if (result < 0) {
        close_line(supply);
        trouble_note(&supply->trouble, "the host counts as on: --host-power %s: %s",
                     supply->options->name, cause.text);
        take_change(supply, (struct power_change){clock_now(), true});
        return;
    }
    /* A cut is then seen before the bytes that follow it are read. */
    sd_event_source_set_priority(supply->source, SD_EVENT_PRIORITY_IMPORTANT);
    trouble_end(&supply->trouble);
    catch_up(supply);
}

/* Setting a UART can switch its modem interrupts off, and only a new wait switches them on. */
static void on_port_change(void *context)
{
    struct supply *supply = context;
    close_line(supply);
    open_line(supply);
}

static void on_hotplug(struct hotplug *hotplug)
{
    struct supply *supply = CONTAINER_OF(hotplug, struct supply, hotplug);
    if (!supply->source)
        open_line(supply);
}

int supply_create(struct supply **supply, struct pump *pump, const struct power_options *options,
                  struct cause *cause)
{
    static const char *const subsystems[] = {"gpio", NULL};
    struct supply *made = *supply = malloc(sizeof *made);
    if (!made)
        return FAIL_NO_MEMORY(cause);
    *made = (struct supply){pump, options, .line.changes = -1, .level = pump->supply_is_on};
    trouble_init(&made->trouble);
    timer_init(&made->debounce, on_debounce);
    timer_init(&made->noise_timer, on_noise_timer);
    if (options->modem_line) {
        pump->link->on_port_change = on_port_change;
        pump->link->port_context = made;
    } else {
        hotplug_init(&made->hotplug, subsystems, on_hotplug);
    }
    open_line(made);
    return 0;
}

void supply_destroy(struct supply *supply)
{
    if (!supply)
        return;
    supply->pump->link->on_port_change = NULL;
    close_line(supply);
    hotplug_finish(&supply->hotplug);
    trouble_log(&supply->trouble);
    free(supply);
}
