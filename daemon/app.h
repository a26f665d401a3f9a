/* Puts the parts together and runs the event loop. */
#pragma once

#include "daemon/config/options.h"

/* Returns the exit status. To resume, call fd_store_init() first. */
int app_run(const struct options *options);
