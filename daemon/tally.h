/* --fail-on: counts the commands that make the daemon exit with 1. */
#pragma once

#include "daemon/display/outlet.h"

enum fail_on { FAIL_ON_NOTHING, FAIL_ON_NAK, FAIL_ON_NOTE };

struct tally {
    enum fail_on fail_on;
    uint64_t refusals, notes;
    char first[700];
};

void tally_outcome(struct tally *tally, const struct outcome *outcome);
void tally_unfinished_command(struct tally *tally, const char *words);

/* Logs what it has counted, and returns whether there was anything. */
bool tally_report(const struct tally *tally);
