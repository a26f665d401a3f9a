#pragma once

#include "daemon/config/options.h"

/* Lists what the daemon would find, with a cure for each problem. Returns the exit status. */
int check_run(const struct options *options);
