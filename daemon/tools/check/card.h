/* What the files that check the card share. */
#pragma once

#include "daemon/display/display.h"
#include "daemon/tools/check/report.h"
#include "protocol/mdisplay/table.h"

struct card_survey {
    struct report *report;
    struct display *display;
    unsigned pictures, fonts, scripts; /* that work */
    unsigned findings;
};

/* How one family of displays uses its card. A path starts at the card's top. */
struct card_rules {
    /* Whether the display looks for this name at the card's top, and nowhere else. */
    bool (*belongs_at_top)(const struct card_survey *survey, const char *name);
    /* For every file that opens. `top_is_used` says that the top has a file that belongs there. */
    void (*check_file)(struct card_survey *survey, const char *path, bool top_is_used);
};

extern const struct card_rules mdisplay_card_rules, misung_card_rules;

/* As report_add(), up to a limit. */
void card_finding(struct card_survey *survey, enum severity severity, const char *format, ...)
    PRINTF_LIKE(3);

/* Takes the result of loading a file, and names a failure with its cure. */
bool card_file_works(struct card_survey *survey, int result, const struct cause *cause,
                     const char *cure);

/* Whether a text file is plainly an M Display's script. */
bool is_script(struct card_survey *survey, const char *path);
void check_script(struct card_survey *survey, const char *path);

/* Runs one of an M Display's drawing commands to its end. */
int try_command(struct card_survey *survey, const struct md_command *command, struct cause *cause);
