/* What the system knows about a serial port that its owner would want to hear. */
#pragma once

#include "base/cause.h"

#include <limits.h>
#include <stdbool.h>

/* Whether the kernel console or a login prompt uses the port. The cause includes the cure. */
bool uart_find_rival(const char *path, struct cause *cause);

/* Whether the path leads to a Pi 5's debug header, which is rarely what is meant. */
bool uart_is_debug_header(const char *path, struct cause *cause);

/* A USB adapter's name under /dev/serial, which outlasts replugging; empty if it has none. */
void uart_stable_name(int fd, char name[PATH_MAX]);
