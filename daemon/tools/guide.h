/* `mdisplayd --learn` on its own: takes an installer through learning, in the service's place. */
#pragma once

#include "daemon/config/options.h"

/* Returns the exit status. */
int guide_run(const struct options *options);
