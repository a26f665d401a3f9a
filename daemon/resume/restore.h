/* Brings a display to where the last daemon was: loads the checkpoint, and runs the finished part
 * of the journal again. */
#pragma once

#include "daemon/display/display.h"
#include "daemon/link/input.h"
#include "daemon/link/replies.h"
#include "daemon/resume/state_file.h"

/* What the last daemon left undone. */
struct backlog {
    struct input input;
    struct replies replies;
    bool is_retry; /* it was killed while the first command of the input ran */
};

/* Returns 1 for a display that has its state back, or 0 if the host had not told it anything. The
 * display is in its power-on state, and the backlog is empty. Neither is usable after a failure. */
int restore(const struct state_file *file, struct display *display, struct backlog *backlog,
            struct cause *cause);
