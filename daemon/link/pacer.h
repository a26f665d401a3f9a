/* Makes a port as slow as a serial line: each way, a byte is there once its bits would be. */
#pragma once

#include "daemon/link/port.h"
#include "daemon/system/clock.h"

struct pacer {
    struct port *port;
    bool is_on; /* or else it holds nothing back */
    struct line_settings line;
    struct timer timer;
    /* In nanoseconds: when each way finished with what it has carried. */
    uint64_t input_clock, reply_clock;
    size_t carried_replies; /* the oldest of the port's, which may be written */
    bool is_sending;
};

void pacer_init(struct pacer *pacer, struct port *port, const struct line_settings *line,
                bool is_on);

/* Lets go of all that it holds back, and is off from then on. */
void pacer_release(struct pacer *pacer);

/* For bytes that were just committed to the input. */
void pacer_withhold(struct pacer *pacer, size_t length);

/* Writes the replies that are due. Returns whether some of those wait for room. */
bool pacer_write_replies(struct pacer *pacer);
