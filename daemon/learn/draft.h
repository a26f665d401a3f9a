/* The lines of a start-up script, made from a transcript without its readings. */
#pragma once

#include "daemon/display/transcript.h"

#include <stdio.h>

struct draft_line {
    char *text;
    uint64_t time; /* since the first command */
    bool is_repeatable;
    bool shows_digits; /* it may be a reading that did not change */
    unsigned number;   /* in the file, once that is written */
};

struct draft {
    const char *model;
    struct draft_line *lines;
    size_t count;
    int last_layer; /* to leave active, or 0 */
};

/* The transcript is not empty. Finish the draft after a failure too. */
int draft_init(struct draft *draft, struct transcript *transcript, const char *model);
void draft_finish(struct draft *draft);

/* A file_writer. */
int draft_write(void *draft, FILE *stream);
