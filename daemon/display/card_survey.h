/* What a family tells --check about its card. */
#pragma once

#include "base/cause.h"

#include <stdbool.h>

enum severity { FINE, WARNING, PROBLEM };

struct card_survey {
    struct display *display;
    unsigned pictures, fonts, scripts; /* that work */
    void (*report)(void *context, enum severity severity, const char *text);
    void *context;
};

/* A path starts at the card's top. */
struct card_rules {
    const char *settings_file; /* that the display reads by itself, and complains of; or NULL */
    /* Whether the display looks for this name at the card's top, and nowhere else. */
    bool (*belongs_at_top)(const struct card_survey *survey, const char *name);
    /* For every file that opens. `top_is_used` says that the top has a file that belongs there. */
    void (*check_file)(struct card_survey *survey, const char *path, bool top_is_used);
};

void card_finding(struct card_survey *survey, enum severity severity, const char *format, ...)
    PRINTF_LIKE(3);

/* Takes the result of loading a file, and names a failure with its cure. */
bool card_file_works(struct card_survey *survey, int result, const struct cause *cause,
                     const char *cure);
