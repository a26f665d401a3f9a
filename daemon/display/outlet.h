/* The one way out: replies, events for the host, the trace and complaints. A display without an
 * outlet is silent, and each function of one may be NULL. */
#pragma once

#include "daemon/display/event.h"

#define COMMAND_LABEL_SIZE 200

/* A part of the host's bytes, counted from the first that this display took. */
struct span {
    uint64_t start, end;
};

/* How a command ended. */
struct outcome {
    enum origin origin;
    bool in_script;      /* one line of a script; the script has an outcome of its own */
    const char *command; /* printable; may be empty when it succeeded and nobody is tracing */
    int error;
    const struct cause *cause; /* only after an error */
    unsigned failed_line;      /* of the origin's own script, after an error */
    const char *note;          /* a constant, on what was let through but is suspect; or NULL */
    unsigned effects;          /* enum effect, of the host's commands */
    struct span bytes;         /* of the host's commands */
    bool is_text;              /* a mono display's characters, and no command */
    const char *answer;        /* what a mono display sent back, in hex; empty or NULL if nothing */
};

enum remark {
    REMARK_COMPLAINT,  /* of the card or the saved settings; the display works on */
    REMARK_STARTUP,    /* a complaint of the start-up script */
    REMARK_WARNING,    /* a host can repeat it at will */
    REMARK_UNFINISHED, /* a warning of a command that is dropped, and has no outcome */
    REMARK_NEWS,
};

static inline bool is_complaint(enum remark remark)
{
    return remark == REMARK_COMPLAINT || remark == REMARK_STARTUP;
}

struct outlet {
    /* The host's bytes as they are taken, before what they cause. */
    void (*took)(struct outlet *outlet, const uint8_t *bytes, size_t length);
    /* A reply is only for whoever sent the command. Anything else must not be lost on its way. */
    void (*send)(struct outlet *outlet, const uint8_t *bytes, size_t length, bool is_reply);
    void (*trace)(struct outlet *outlet, const struct outcome *outcome);
    /* `kind` is the same for all that one place in the code says. */
    void (*say)(struct outlet *outlet, enum remark remark, const void *kind, const char *text);
    bool wants_every_command; /* spelled out, also when it succeeds */
};

/* For the display's own files. */
struct display;

void display_reply(struct display *display, const void *bytes, size_t length);
/* A mono display's reply to a query. Any origin finds it in the outcome; only a host is sent it. */
void display_answer(struct display *display, enum origin origin, const void *bytes, size_t length);
void display_announce(struct display *display, const void *bytes, size_t length); /* unasked */
void display_trace(struct display *display, const struct outcome *outcome);
bool display_is_traced(const struct display *display);
void display_say(struct display *display, enum remark remark, const char *format, ...)
    PRINTF_LIKE(3);
#define display_complain(display, ...) display_say(display, REMARK_COMPLAINT, __VA_ARGS__)
