/* What --detect has heard at one setting of the port, and what it makes of the best. */
#pragma once

#include "protocol/guess/trial.h"
#include "protocol/line.h"

/* The least telling first. */
enum confidence {
    HEARD_NOISE,
    HEARD_TEXT,
    HEARD_INVERTED,
    HEARD_UNSURE,
    HEARD_LIKELY,
    HEARD_CERTAIN
};

struct hearing {
    struct line_settings line;
    struct sample sample;
    struct fit fit;
    enum confidence confidence;
};

/* Fills in the rest from the sample. */
void hearing_judge(struct hearing *hearing);
bool hearing_is_better(const struct hearing *hearing, const struct hearing *than);
void hearing_print_row(const struct hearing *hearing);

/* Returns whether there were settings to print. */
bool hearing_print_verdict(const struct hearing *best, const char *port);
