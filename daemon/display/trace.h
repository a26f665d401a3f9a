/* Every command's outcome passes through here, on its way to the log and to whoever listens. */
#pragma once

#include "base/cause.h"

#include <stdbool.h>
#include <stdint.h>

#define TRACE_COMMAND_SIZE 200

enum origin {
    ORIGIN_HOST,
    ORIGIN_SCRIPT,
    ORIGIN_WORKBENCH,
    ORIGIN_DEMO,
    ORIGIN_TOUCH,
    ORIGIN_STARTUP,
    ORIGIN_COUNT
};

struct trace_event {
    enum origin origin;
    bool in_script;      /* one line of a script; the script has an event of its own */
    const char *command; /* printable; may be empty when it succeeded and nobody is tracing */
    int error;
    const struct cause *cause; /* only after an error */
    const char *note;          /* a constant, on what was let through but is suspect; or NULL */
};

struct trace {
    bool by_option, by_card; /* --trace, and EnableTrace */
    bool has_status_codes;
    bool is_muted;  /* while commands run again that an earlier process has already told of */
    bool is_silent; /* only the listener hears, and not the log */
    /* The listener hears of every refusal, and of successes too while someone is watching. */
    void (*listener)(void *context, const struct trace_event *event);
    void *listener_context;
    bool is_watched;
    const char *logged_notes[32];
    uint64_t commands, refused; /* from the host */
};

static inline bool trace_is_on(const struct trace *trace)
{
    return trace->by_option || trace->by_card || trace->is_watched;
}

struct verdict {
    char text[12];
};

/* "Ack 0000" and "Nak 0003", or "done" and "dropped" for displays that never answer. */
struct verdict trace_verdict(const struct trace *trace, int error);
/* Nobody answers a touch. */
struct verdict trace_event_verdict(const struct trace *trace, enum origin origin, int error);
const char *origin_name(enum origin origin);

void trace_record(struct trace *trace, const struct trace_event *event);
