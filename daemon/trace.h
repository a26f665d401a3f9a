/* What a display tells of its commands and its troubles, on the way to the log. */
#pragma once

#include "daemon/display/display.h"

struct trace {
    bool by_option; /* --trace */
    const char *logged_notes[32];
    uint64_t commands, refused;   /* from the host */
    struct cause first_complaint; /* or empty */
};

void trace_outcome(struct trace *trace, const struct display *display,
                   const struct outcome *outcome);
void trace_remark(struct trace *trace, enum remark remark, const void *kind, const char *text);
