/* Makes a PTY as slow as a serial line: each way, a byte is there once its bits would be. */
#pragma once

#include "daemon/link/port.h"
#include "daemon/system/clock.h"

struct pacer {
    struct port *port;
    struct line_settings line;
    struct timer timer;
    /* In nanoseconds: when each way finished with what it has carried. */
    uint64_t input_clock, reply_clock;
    size_t carried_replies; /* the oldest of the port's, which may be written */
    bool is_sending;
};

void pacer_init(struct pacer *pacer, struct port *port, const struct line_settings *line);

/* For bytes that were just committed to the input. */
void pacer_withhold(struct pacer *pacer, size_t length);

/* How many replies may be written now. Say afterwards how many were. */
size_t pacer_replies_due(struct pacer *pacer);
void pacer_note_written(struct pacer *pacer, size_t count);
