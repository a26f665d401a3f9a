#pragma once

#include "daemon/config/options.h"

/* Listens to a host at one setting after another, without sending, and prints the lines that suit
 * it. Returns the exit status. */
int detect_run(const struct options *options);
