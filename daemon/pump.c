#include "daemon/pump.h"

#include <string.h>

#define SLICE (2 * MILLISECOND)
#define JOIN_LIMIT 256 /* bytes, for a host that sends only text and never pauses */

static bool can_feed(const struct pump *pump)
{
    return pump->link && input_has_arrived(&pump->link->input) &&
           display_takes_input(pump->display);
}

static void tap(struct pump *pump, enum wire_event event, const uint8_t *bytes, size_t length)
{
    if (pump->web_tap.hear)
        pump->web_tap.hear(pump->web_tap.context, event, bytes, length);
    if (pump->status_tap.hear)
        pump->status_tap.hear(pump->status_tap.context, event, bytes, length);
}

static void feed(struct pump *pump)
{
    struct display *display = pump->display;
    struct input *input = &pump->link->input;
    const uint8_t *bytes;
    size_t length = input_peek(input, &bytes);
    if (length == 0) {
        input_consume_error(input);
        tap(pump, WIRE_LINE_ERROR, NULL, 0);
        display->ops->line_error(display);
        return;
    }
    recorder_offer(pump->recorder, bytes, length);
    pump->is_feeding = pump->may_hold_half_a_frame = true;
    size_t used = display->ops->feed(display, bytes, length);
    pump->is_feeding = false;
    recorder_note_use(pump->recorder, used);
    tap(pump, WIRE_FROM_HOST, bytes, used);
    for (size_t i = 0; i < pump->early_count; i++)
        tap(pump, WIRE_TO_HOST, pump->early[i].bytes, pump->early[i].length);
    pump->early_count = 0;
    input_consume(input, used);
}

/* What follows the start of a command that was missed must not be taken for another. */
static void join_host(struct pump *pump)
{
    struct display *display = pump->display;
    struct link *link = pump->link;
    while (link->opened_midway && !input_is_empty(&link->input)) {
        const uint8_t *bytes;
        size_t length = input_peek(&link->input, &bytes);
        size_t discarded = length > 0 ? display->ops->join(display, bytes, length) : 0;
        recorder_offer(pump->recorder, bytes, length);
        recorder_note_use(pump->recorder, discarded);
        tap(pump, length > 0 ? WIRE_FROM_HOST : WIRE_LINE_ERROR, bytes, discarded);
        if (length == 0)
            input_consume_error(&link->input);
        input_consume(&link->input, discarded);
        link->opened_midway = discarded == length && link->input.total < JOIN_LIMIT;
        display->changed_without_input = true;
    }
}

/* Returns whether there is something to feed. */
static bool prepare_to_feed(struct pump *pump)
{
    struct display *display = pump->display;
    if (!can_feed(pump))
        return false;
    const uint8_t *bytes;
    while (display->demo && can_feed(pump)) {
        if (input_peek(&pump->link->input, &bytes) > 0)
            display_end_demo(display);
        else
            feed(pump); /* a line error, which does not end the demo */
    }
    /* The first bytes are only suspect if there is a restored picture that they could damage. */
    pump->link->opened_midway &= display->awaits_host;
    if (display_takes_input(display))
        join_host(pump);
    return can_feed(pump);
}

static void tap_sent(struct pump *pump, const uint8_t *bytes, size_t length)
{
    if (pump->web_tap.hear && pump->is_feeding && pump->early_count < ARRAY_LENGTH(pump->early)) {
        struct early_message *message = &pump->early[pump->early_count++];
        memcpy(message->bytes, bytes, length);
        message->length = length;
    } else {
        tap(pump, WIRE_TO_HOST, bytes, length);
    }
}

static void send_to_host(void *context, const uint8_t *bytes, size_t length, bool is_reply)
{
    struct pump *pump = context;
    struct link *link = pump->link;
    tap_sent(pump, bytes, length);
    if (!is_reply || !link->input.sender_gone)
        link->kind->send(link, bytes, length);
}

static size_t outlet_backlog(void *context)
{
    const struct pump *pump = context;
    return pump->link->connected ? link_backlog(pump->link) : NO_HOST;
}

static void outlet_send(void *context, const uint8_t *bytes, size_t length)
{
    struct pump *pump = context;
    tap_sent(pump, bytes, length);
    link_send_event(pump->link, bytes, length);
}

static uint32_t outlet_baud(void *pump)
{
    return pump_line(pump).baud;
}

static void follow_line_settings(struct pump *pump)
{
    if (!pump->link || line_settings_equal(&pump->line, &pump->display->line))
        return;
    pump->line = pump->display->line;
    struct line_settings line = pump_line(pump);
    if (pump->link->kind->configure)
        pump->link->kind->configure(pump->link, &line);
}

static bool can_end_input(const struct pump *pump)
{
    return pump->link && pump->link->host_has_left && input_is_empty(&pump->link->input) &&
           display_takes_input(pump->display);
}

static void end_input(struct pump *pump)
{
    if (pump->may_hold_half_a_frame) {
        pump->display->ops->end_of_input(pump->display);
        pump->display->changed_without_input = true; /* the journal does not show where hosts end */
    }
    pump->may_hold_half_a_frame = pump->link->host_has_left = false;
}

static void step(struct pump *pump)
{
    struct display *display = pump->display;
    if (can_end_input(pump))
        end_input(pump);
    bool feeds = prepare_to_feed(pump);
    if (pump->keeper)
        keeper_before_step(pump->keeper, feeds);
    uint64_t start = display->now;
    if (feeds)
        feed(pump);
    display_step(display);
    follow_line_settings(pump);
    display->now = clock_now();
    if (pump->keeper)
        keeper_after_step(pump->keeper, display->now - start);
}

static uint64_t next_due(const struct pump *pump)
{
    uint64_t due = display_due(pump->display);
    uint64_t checkpoint_due = pump->keeper ? keeper_due(pump->keeper) : NEVER;
    return checkpoint_due < due ? checkpoint_due : due;
}

static void run_slice(struct pump *pump)
{
    struct display *display = pump->display;
    display->now = clock_now();
    uint64_t end = display->now + SLICE;
    bool more;
    do {
        step(pump);
        more = can_feed(pump) || can_end_input(pump) || display_due(display) <= display->now;
    } while (more && display->now < end);

    if (pump->keeper)
        keeper_end_slice(pump->keeper);
    else if (pump->link)
        pump->link->kind->flush(pump->link);
    display_present(display);
    sd_event_source_set_enabled(pump->more, more ? SD_EVENT_ON : SD_EVENT_OFF);
    timer_set(&pump->timer, more ? NEVER : next_due(pump));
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

int pump_init(struct pump *pump, sd_event *loop, struct display *display,
              void (*after_slice)(struct pump *pump))
{
    *pump = (struct pump){.display = display, .line = display->line, .after_slice = after_slice};
    int result = timer_init(&pump->timer, loop, on_timer);
    if (result >= 0)
        result = sd_event_add_defer(loop, &pump->more, on_more, pump);
    /* A source that is always ready would starve others of its own priority. */
    return result < 0 ? result : sd_event_source_set_priority(pump->more, SD_EVENT_PRIORITY_IDLE);
}

void pump_finish(struct pump *pump)
{
    timer_finish(&pump->timer);
    pump->more = sd_event_source_disable_unref(pump->more);
}

void pump_attach(struct pump *pump, struct link *link, struct recorder *recorder)
{
    static const struct outlet outlet = {outlet_backlog, outlet_send, outlet_baud};
    pump->link = link;
    pump->recorder = recorder;
    link->on_input = on_input;
    link->context = pump;
    pump->display->send = send_to_host;
    pump->display->outlet = &outlet;
    pump->display->send_context = pump;
}

void pump_wake(struct pump *pump)
{
    sd_event_source_set_enabled(pump->more, SD_EVENT_ON);
}

struct line_settings pump_line(const struct pump *pump)
{
    struct line_settings line = pump->display->line;
    if (pump->display->options->link.serial.baud)
        line.baud = pump->display->options->link.serial.baud;
    return line;
}

struct line_name pump_line_name(const struct pump *pump)
{
    struct line_settings line = pump_line(pump);
    const struct link_kind *kind = pump->display->options->link.kind;
    struct line_name name = line_name(&line);
    if (kind && kind->line_name)
        snprintf(name.text, sizeof name.text, "%s", kind->line_name);
    return name;
}

void pump_touch(struct pump *pump, enum touch_phase phase, int x, int y)
{
    pump->display->now = clock_now();
    pump->display->ops->touch(pump->display, phase, x, y);
    pump_wake(pump);
}

bool pump_is_drained(const struct pump *pump)
{
    return pump->link && pump->link->ended && !pump->link->owes_replies &&
           input_is_empty(&pump->link->input) && display_takes_input(pump->display);
}
