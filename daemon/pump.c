#include "daemon/pump.h"

#include "daemon/feed.h"

#define SLICE (2 * MILLISECOND)
#define JOIN_LIMIT 256 /* bytes, for a host that sends only text and never pauses */

/* With so many replies waiting, the host is not reading. A queued touch is never dropped, so no
 * new ones are sent. */
#define BACKLOG_LIMIT 1024

static struct pump *pump_of(struct outlet *outlet)
{
    return CONTAINER_OF(outlet, struct pump, outlet);
}

static void tap_wire(struct pump *pump, enum wire_event event, const uint8_t *bytes, size_t length)
{
    for (const struct tap *tap = pump->taps; tap < pump->taps + TAP_COUNT; tap++)
        if (tap->hear_wire)
            tap->hear_wire(tap->context, event, bytes, length);
}

static void on_took(struct outlet *outlet, const uint8_t *bytes, size_t length)
{
    recorder_note_use(pump_of(outlet)->recorder, length);
    tap_wire(pump_of(outlet), WIRE_FROM_HOST, bytes, length);
}

static void on_send(struct outlet *outlet, const uint8_t *bytes, size_t length, bool is_reply)
{
    struct link *link = pump_of(outlet)->link;
    if (!link)
        return;
    tap_wire(pump_of(outlet), WIRE_TO_HOST, bytes, length);
    if (is_reply && !link->input.sender_gone)
        link->kind->send(link, bytes, length);
    else if (!is_reply && link->connected)
        link_send_event(link, bytes, length);
}

static void on_trace(struct outlet *outlet, const struct outcome *outcome)
{
    struct pump *pump = pump_of(outlet);
    trace_outcome(&pump->trace, pump->display, outcome);
    tally_outcome(&pump->tally, outcome);
    for (const struct tap *tap = pump->taps; tap < pump->taps + TAP_COUNT; tap++)
        if (tap->hear_outcome)
            tap->hear_outcome(tap->context, outcome);
}

static void on_say(struct outlet *outlet, enum remark remark, const void *kind, const char *text)
{
    trace_remark(&pump_of(outlet)->trace, remark, kind, text);
    if (remark == REMARK_UNFINISHED)
        tally_unfinished_command(&pump_of(outlet)->tally, text);
}

enum host_state pump_host_state(const struct pump *pump)
{
    if (!pump->link || !pump->link->connected)
        return HOST_ABSENT;
    size_t backlog = link_backlog(pump->link);
    return backlog == 0 ? HOST_FREE : backlog < BACKLOG_LIMIT ? HOST_BUSY : HOST_STALLED;
}

/* Every event of the live display passes through here, so the keeper misses none. */
static size_t apply(struct pump *pump, struct event *event)
{
    event->time = pump->now;
    event->host = pump_host_state(pump);
    if (pump->keeper)
        keeper_before_event(pump->keeper, event);
    size_t used = display_apply(pump->display, event);
    if (is_fed(event))
        feed_consume(&pump->link->input, event, used);
    pump->now = clock_now();
    if (pump->keeper)
        keeper_after_event(pump->keeper, event, used, pump->now - event->time);
    return used;
}

static bool can_feed(const struct pump *pump)
{
    return pump->link && input_has_arrived(&pump->link->input) &&
           display_takes_input(pump->display) && (!pump->display->host_is_off || pump->noise > 0);
}

static bool power_is_due(const struct pump *pump)
{
    bool comes_on = pump->display->host_is_off && pump->supply_is_on && pump->noise == 0;
    return (pump->supply_was_cut || comes_on) && !pump->display->held_by;
}

static void follow_power(struct pump *pump)
{
    /* The host's transmit line often makes a framing error as it powers up. That is dropped, or it
     * would spoil the first frame. */
    struct input *input = &pump->link->input;
    if (!pump->supply_was_cut && !input_is_empty(input) &&
        feed_next(input).kind == EVENT_LINE_ERROR) {
        pump->noise = 1;
        return;
    }
    apply(pump, &(struct event){EVENT_POWER, ORIGIN_HOST, .value = !pump->supply_was_cut});
    pump->supply_was_cut = false;
}

static void feed(struct pump *pump)
{
    struct link *link = pump->link;
    struct event event = feed_next(&link->input);
    if (pump->display->host_is_off) {
        event.length = min_size(event.length, pump->noise);
        pump->noise -= event.kind == EVENT_BYTES ? event.length : 1;
    }
    if (event.kind == EVENT_BYTES && pump->display->cold_start.demo) { /* a line error leaves it */
        apply(pump, &(struct event){.kind = EVENT_START, .origin = ORIGIN_HOST});
        return;
    }
    /* What follows the start of a command that was missed must not be taken for another. But it is
     * only suspect if there is a restored picture that it could damage. */
    event.is_joining = link->opened_midway && pump->display->awaits_host;
    if (event.kind == EVENT_BYTES) {
        recorder_offer(pump->recorder, event.bytes, event.length);
        pump->may_hold_half_a_frame = true;
    } else {
        tap_wire(pump, WIRE_LINE_ERROR, NULL, 0);
    }
    size_t used = apply(pump, &event);
    if (!pump->display->cold_start.demo)
        link->opened_midway =
            event.is_joining && used == event.length && link->input.total < JOIN_LIMIT;
}

static bool can_end_input(const struct pump *pump)
{
    return pump->link && pump->link->host_has_left && input_is_empty(&pump->link->input) &&
           display_takes_input(pump->display);
}

static void follow_line_settings(struct pump *pump)
{
    if (!pump->link || line_settings_equal(&pump->line, &pump->display->line))
        return;
    pump->line = pump->display->line;
    struct line_settings line = display_port_line(pump->display);
    if (pump->link->kind->configure)
        pump->link->kind->configure(pump->link, &line);
}

/* Input comes before deadlines, so that a command whose rest has arrived is not cut off. Returns
 * whether there is more to do at once. */
static bool step(struct pump *pump)
{
    struct event event;
    if (power_is_due(pump))
        follow_power(pump);
    if (can_end_input(pump)) {
        if (pump->may_hold_half_a_frame)
            apply(pump, &(struct event){.kind = EVENT_HOST_LEFT, .origin = ORIGIN_HOST});
        pump->may_hold_half_a_frame = pump->link->host_has_left = false;
    }
    if (can_feed(pump))
        feed(pump);
    if (display_next_event(pump->display, pump->now, pump_host_state(pump), &event))
        apply(pump, &event);
    follow_line_settings(pump);
    return can_feed(pump) || power_is_due(pump) || can_end_input(pump) ||
           display_due(pump->display) <= pump->now;
}

static void run_slice(struct pump *pump)
{
    pump->now = clock_now();
    uint64_t end = pump->now + SLICE;
    bool more;
    do
        more = step(pump);
    while (more && pump->now < end);

    uint64_t due = display_due(pump->display);
    if (pump->keeper)
        due = min_time(due, keeper_end_slice(pump->keeper));
    else if (pump->link)
        pump->link->kind->flush(pump->link);
    display_present(pump->display);
    sd_event_source_set_enabled(pump->more, more ? SD_EVENT_ON : SD_EVENT_OFF);
    timer_set(&pump->timer, more ? NEVER : due);
    pump->after_slice(pump);
}

static int on_more(sd_event_source *source, void *pump)
{
    (void)source;
    run_slice(pump);
    return 0;
}

static void on_timer(struct timer *timer)
{
    run_slice(CONTAINER_OF(timer, struct pump, timer));
}

static void on_input(void *pump)
{
    run_slice(pump);
}

void pump_init(struct pump *pump, const struct link_kind *link_kind,
               void (*after_slice)(struct pump *pump))
{
    *pump = (struct pump){.outlet = {on_took, on_send, on_trace, on_say, false},
                          .link_kind = link_kind,
                          .after_slice = after_slice};
    timer_init(&pump->timer, on_timer);
    int result = sd_event_add_defer(SD_EVENT_DEFAULT, &pump->more, on_more, pump);
    loop_adopt(result, pump->more);
    /* A source that is always ready would starve others of its own priority. */
    sd_event_source_set_priority(pump->more, SD_EVENT_PRIORITY_IDLE);
}

void pump_attach(struct pump *pump, struct link *link, struct recorder *recorder)
{
    pump->link = link;
    pump->recorder = recorder;
    pump->line = pump->display->line;
    pump->supply_is_on = !pump->display->host_is_off;
    link->on_input = on_input;
    link->context = pump;
}

void pump_apply(struct pump *pump, struct event event)
{
    pump->now = clock_now();
    apply(pump, &event);
    pump_wake(pump);
}

void pump_touch(struct pump *pump, enum touch_phase phase, int x, int y)
{
    pump_apply(pump,
               (struct event){EVENT_TOUCH, ORIGIN_TOUCH, .value = (int)phase, .x = x, .y = y});
}

void pump_follow_supply(struct pump *pump, bool is_on)
{
    pump->supply_is_on = is_on;
    if (!is_on) {
        pump->supply_was_cut = true;
        pump->noise = input_length(&pump->link->input);
    }
    pump_wake(pump);
}

void pump_wake(struct pump *pump)
{
    sd_event_source_set_enabled(pump->more, SD_EVENT_ON);
}

struct line_name pump_line_name(const struct pump *pump)
{
    struct line_settings line = display_port_line(pump->display);
    struct line_name name = line_name(&line);
    if (pump->link_kind && pump->link_kind->line_name)
        snprintf(name.text, sizeof name.text, "%s", pump->link_kind->line_name);
    return name;
}

bool pump_is_drained(const struct pump *pump)
{
    return pump->link && pump->link->ended && !pump->link->owes_replies &&
           input_is_empty(&pump->link->input) && display_takes_input(pump->display);
}
