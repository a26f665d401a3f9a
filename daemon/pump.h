/* Moves the link's input into the display and runs the display's tasks, a short slice at a time, so
 * that signals, flips and the browser always get their turn. */
#pragma once

#include "daemon/display/display.h"
#include "daemon/link/link.h"
#include "daemon/link/recorder.h"
#include "daemon/link/replies.h"
#include "daemon/resume/keeper.h"
#include "daemon/system/clock.h"

enum wire_event { WIRE_FROM_HOST, WIRE_TO_HOST, WIRE_LINE_ERROR };

/* Hears of the host's bytes as they are taken, a command at most, and of the reply after them. */
struct wire_tap {
    void (*hear)(void *context, enum wire_event event, const uint8_t *bytes, size_t length);
    void *context; /* it is off while `hear` is NULL */
};

struct pump {
    struct display *display;
    struct link *link; /* may be NULL */
    struct recorder *recorder;
    struct keeper *keeper; /* may be NULL */
    struct line_settings line;
    sd_event_source *more; /* on while work is left */
    struct timer timer;
    void (*after_slice)(struct pump *pump);
    struct wire_tap web_tap, status_tap;
    bool is_feeding;
    bool may_hold_half_a_frame; /* the display, as it has had input since the last host left */
    /* For the tap: they were sent before the command's length was known. */
    struct early_message {
        size_t length;
        uint8_t bytes[EVENT_SIZE_LIMIT];
    } early[2];
    size_t early_count;
};

int pump_init(struct pump *pump, sd_event *loop, struct display *display,
              void (*after_slice)(struct pump *pump));
void pump_finish(struct pump *pump);
void pump_attach(struct pump *pump, struct link *link, struct recorder *recorder);

/* Call after giving the display something to do from outside. */
void pump_wake(struct pump *pump);

/* The line as the port is set: the display's, unless --baud overrides its rate. */
struct line_settings pump_line(const struct pump *pump);

/* For people to read. It is "TCP" where there is no line. */
struct line_name pump_line_name(const struct pump *pump);

/* Only for a display that has `touch`. */
void pump_touch(struct pump *pump, enum touch_phase phase, int x, int y);

/* The link has ended, and everything it brought has been answered. */
bool pump_is_drained(const struct pump *pump);
