/* A cause and its cure, for whoever sets the display up. A line to write stands in quotes. */
#pragma once

#include "base/cause.h"
#include "base/language.h"

#include <stdbool.h>

/* Korean takes three bytes a character. Both together still fit a line of the log. */
#define ADVICE_CAUSE_SIZE 256
#define ADVICE_CURE_SIZE 760

/* Both are printable UTF-8. */
struct advice {
    char cause[ADVICE_CAUSE_SIZE];
    char cure[ADVICE_CURE_SIZE];
};

/* This empties the cure. */
void advice_set_cause(struct advice *advice, const char *format, ...) PRINTF_LIKE(2);

/* Adds whole sentences, since parts of one cannot be translated. */
void advice_add_cure(struct advice *advice, const char *format, ...) PRINTF_LIKE(2);

/* Adds a cause to the cure, as a sentence. */
void advice_add_cause(struct advice *advice, const struct cause *cause);

/* Adds how to make a changed file take effect. */
void advice_add_restart(struct advice *advice);

/* Whether the reader has no shell, and edits the files on the SD card in another computer. Like the
 * language, it holds for the whole program. */
void advice_choose_sd_card(bool is_for_sd_card);
bool advice_is_for_sd_card(void);
