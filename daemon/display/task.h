/* One origin's command in progress: it may be waiting out a delay, working through a script, or
 * drawing something slow. Each origin has its own, so one's delay never holds up another. */
#pragma once

#include "daemon/display/trace.h"
#include "protocol/script.h"

struct task {
    struct display *display;
    enum origin origin;
    bool active;
    uint64_t resume_at;
    uint64_t head_start;              /* this much of the command's delays is over already */
    char command[TRACE_COMMAND_SIZE]; /* for the trace */
    struct script_line line;          /* the latest one */
    bool line_is_due;
    bool awaits_script; /* until its pipe has more */
    struct script *script;
    struct excerpt script_name;
    bool script_is_nested; /* a command started it */

    /* The outcome, when `done` is called. */
    int error;
    const char *note; /* see struct trace_event */
    unsigned failed_line;
    struct cause cause;
    void (*done)(struct task *task);
    void *context;
};

/* Takes over the stream. */
int task_start_script(struct task *task, FILE *stream, const char *name, struct cause *cause);

/* The line's text must last until the task ends. */
void task_start_line(struct task *task, const struct script_line *line);

/* Stops without calling `done`. */
void task_cancel(struct task *task);

uint64_t task_due(const struct task *task);
void task_step(struct task *task);

/* For displays. A command may call these two, and its result then goes to task_continue(). */
void task_sleep(struct task *task, uint64_t duration);
int task_call_script(struct task *task, const char *card_file);
void task_continue(struct task *task, int result);
