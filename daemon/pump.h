/* Gives the display its events, a short slice at a time, so that signals, flips and the browser
 * always get their turn. It is also the display's outlet. */
#pragma once

#include "daemon/link/link.h"
#include "daemon/link/recorder.h"
#include "daemon/resume/keeper.h"
#include "daemon/system/clock.h"
#include "daemon/tally.h"
#include "daemon/trace.h"

enum wire_event { WIRE_FROM_HOST, WIRE_TO_HOST, WIRE_LINE_ERROR };

/* Each function may be NULL. */
struct tap {
    /* The host's bytes as they are taken, a command at most, and the reply after them. */
    void (*hear_wire)(void *context, enum wire_event event, const uint8_t *bytes, size_t length);
    void (*hear_outcome)(void *context, const struct outcome *outcome);
    void *context;
};

enum { TAP_WEB, TAP_STATUS, TAP_SCRIPT, TAP_COUNT };

struct pump {
    struct outlet outlet;
    struct display *display;           /* made with that outlet */
    const struct link_kind *link_kind; /* may be NULL, as may the next three */
    struct link *link;
    struct recorder *recorder;
    struct keeper *keeper;
    struct trace trace;
    struct tally tally;
    struct tap taps[TAP_COUNT];
    struct line_settings line;  /* that the display last wanted */
    bool may_hold_half_a_frame; /* the display, as it has had input since the last host left */
    bool supply_is_on;
    bool supply_was_cut; /* and the display has not been told yet */
    size_t noise;        /* input to drop while the host is off; later input waits for power-on */
    uint64_t now;
    sd_event_source *more; /* on while work is left */
    struct timer timer;
    void (*after_slice)(struct pump *pump);
};

void pump_init(struct pump *pump, const struct link_kind *link_kind,
               void (*after_slice)(struct pump *pump));
void pump_attach(struct pump *pump, struct link *link, struct recorder *recorder);

/* For an event from outside. The pump fills in its time, and how the host stands. */
void pump_apply(struct pump *pump, struct event event);
void pump_touch(struct pump *pump, enum touch_phase phase, int x, int y); /* if it has `touch` */

/* The display follows once no drawing is under way. What has come by the time of a cut is noise. */
void pump_follow_supply(struct pump *pump, bool is_on);

/* Call after giving a task something to do. */
void pump_wake(struct pump *pump);

enum host_state pump_host_state(const struct pump *pump);

/* For people to read. It is "TCP" where there is no line. */
struct line_name pump_line_name(const struct pump *pump);

/* The link has ended, and everything it brought has been answered. */
bool pump_is_drained(const struct pump *pump);
