/* A cause and its cure, for whoever sets the display up. A line to write stands in quotes. */
#pragma once

#include "base/cause.h"

#define ADVICE_CURE_SIZE 400

/* Both are printable UTF-8. */
struct advice {
    char cause[160];
    char cure[ADVICE_CURE_SIZE];
};

/* This empties the cure. */
void advice_set_cause(struct advice *advice, const char *format, ...) PRINTF_LIKE(2);
void advice_add_cure(struct advice *advice, const char *format, ...) PRINTF_LIKE(2);
