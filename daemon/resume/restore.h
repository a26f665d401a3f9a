/* Brings a display to where the last daemon was: loads the checkpoint, and runs the journal. */
#pragma once

#include "daemon/resume/rerun.h"

/* Returns 1 for a display that has its state back, or 0 if nobody had told it anything. The
 * display is in its power-on state, and the backlog is empty. Neither is usable after a failure. */
int restore(const struct state_file *file, struct tile_store *tiles, struct display *display,
            struct backlog *backlog, struct cause *cause);
