/* How mdisplayctl's commands fail. Each returns the exit status. */
#pragma once

#include "base/util.h"

enum { EXIT_REFUSED = 1, EXIT_USAGE = 2, EXIT_NO_REPLY = 3 };

/* Prints one line on stderr, and returns `status`. */
int complain(int status, const char *format, ...) PRINTF_LIKE(2);
