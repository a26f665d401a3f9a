/* Runs again what the last daemon ran. Nobody hears of that, but for the replies that it owed. */
#pragma once

#include "daemon/display/display.h"
#include "daemon/link/input.h"
#include "daemon/link/replies.h"
#include "daemon/resume/state_file.h"

/* What the last daemon left undone. */
struct backlog {
    struct input input;
    struct replies replies;
    bool is_retry; /* it was killed while the host's next command ran */
};

struct rerun {
    struct outlet outlet;
    struct outlet *live_outlet;
    struct display *display;
    struct backlog *backlog;
    bool is_warm;      /* otherwise only the input is wanted */
    bool owes_replies; /* to the events at hand */
    uint32_t consumed; /* bytes and line errors */
};

/* Between these two, the display's outlet is the rerun's. */
void rerun_begin(struct rerun *rerun, struct display *display, struct backlog *backlog);
void rerun_end(struct rerun *rerun);

/* Returns how many bytes the input had room for. */
size_t rerun_receive(struct rerun *rerun, const uint8_t *bytes, size_t length);

/* It finishes any slow drawing that the event begins. */
void rerun_apply(struct rerun *rerun, const struct event *event);

/* The next step of the host's command when its delay is over, or else the next of its input. */
bool rerun_next_of_host(struct rerun *rerun, struct event *event);

/* Each brings the display and the backlog to where the daemon was. False means damage. */
bool rerun_journal(struct rerun *rerun, const struct state_file *file);
bool rerun_journal_of_format_6(struct rerun *rerun, const struct state_file *file);
