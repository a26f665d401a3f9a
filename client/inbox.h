/* Reads replies and touch events from an MD_Port. With no clock, time is what reads have waited. */
#pragma once

#include "client/touch_queue.h"
#include "protocol/mdisplay/encode.h"
#include "protocol/mdisplay/framer.h"

/* Unlike noise, it shows that the display answers. Callers get BadReply. */
#define MD_GARBLED 0xFF04U

/* One wait for a reply. */
struct md_wait {
    uint32_t timeout, events_left;
    uint32_t slice; /* 0 before the first byte */
    unsigned slices_left, noise;
    bool is_over;
    MD_Status status; /* once it is */
};

struct md_line {
    MD_Port port;
    struct md_mode mode;
    uint32_t timeout;
    bool is_behind;             /* earlier commands' replies may still come */
    bool needs_redraw;          /* a command may have been lost, whatever the mark says */
    uint16_t attempts;          /* at catching up */
    struct md_wait *unanswered; /* of the call that the touch callback interrupts */
    void (*on_touch)(const MD_Touch *touch);
    bool is_in_callback;     /* so touches wait */
    struct md_framer framer; /* an event can begin in one call, and end in the next */
    uint8_t frame[MD_TOUCH_MAX];
    struct md_touch_queue touches;
};

struct md_wait md_wait_for(uint32_t timeout);

/* Reads until the wait is over, or a touch event has come. */
void md_inbox_read(struct md_line *line, struct md_wait *wait);
MD_Status md_inbox_read_reply(struct md_line *line, uint32_t timeout);

/* Takes what has come already, up to a touch event, and discards the rest. Returns Success after
 * an event, Timeout when no more is there, and BadReply if other bytes do not end. */
MD_Status md_inbox_skim(struct md_line *line);

/* Forgets a frame that has begun, unless it may be a touch event. */
void md_inbox_drop_half_reply(struct md_line *line);
void md_inbox_restart(struct md_line *line);

static inline bool md_is_from_display(MD_Status status)
{
    return status < MD_Status_Timeout || status > MD_Status_PortError;
}

static inline uint32_t md_add_time(uint32_t a, uint32_t b)
{
    return a + b < b ? 0xFFFFFFFFUL : a + b;
}
