/* Tells a daemon that dies of its state, or of a command, from one that is merely killed. */
#pragma once

#include "daemon/resume/state_file.h"

#define STRIKE_LIMIT 5

/* Notes in the file if this process dies of its own fault, or by the watchdog. NULL ends that. */
void strikes_watch(struct state_file *file);

/* Counts how the last daemon ended, and returns the early deaths in a row. A command that it died
 * of is marked as having had its second run. */
unsigned strikes_count(struct state_file *file);
