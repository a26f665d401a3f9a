/* For --learn: each of the host's commands as a line of a script, with what it does. From that the
 * learner finds the lines that still matter, without knowing the family. */
#pragma once

#include "render/box.h"

#include <stdint.h>

#define SHEET_COUNT 256
#define PATCH_LIMIT 5 /* an LCD's large digit: four rows, and their characters */

enum entry_kind {
    ENTRY_COMMAND,
    ENTRY_MOVE,      /* places a mono model's cursor; the characters that follow share its line */
    ENTRY_CHARACTER, /* of a mono model */
    ENTRY_CALL,      /* of a script on the card, whose lines follow as entries of their own */
    ENTRY_NEW_SHEET,
    ENTRY_END_OF_SHEET, /* nothing that was done on that sheet matters any more */
};

struct entry {
    enum entry_kind kind;
    const char *spelling; /* may end in a comment. NULL stands for a failed allocation */
    bool is_in_call;
    bool ends_line; /* it fails, which would cost the rest of its line */

    /* What it draws. It is left out once later entries cover all that it paints. */
    const char *heading; /* over such lines in the script; NULL if it draws nothing */
    int sheet;           /* a layer, or the like */
    box_t paints[PATCH_LIMIT], covers[PATCH_LIMIT];
    int scrolls_rows;  /* if it scrolls what it paints by one row: how many rows that has */
    bool clears_layer; /* the whole of one above the background */
    struct shift {
        int dx, dy;
    } shift;     /* unless both are 0, it moves the pixels that it paints, and paints no others */
    box_t spine; /* of a line that may be a step of a scrolling trend: its box without the pen */

    /* A later entry of the same identity takes this one's place, unless this one was shifted
     * meanwhile. 0 is like no other. */
    uint64_t identity;

    /* A bit for each setting, as the family numbers them. An entry that only sets is left out
     * unless a later one uses the setting, or the host ends on it. One that neither paints nor sets
     * always stays. */
    unsigned sets, uses;

    /* For one that changes settings from what they were, as a character moves the cursor: the
     * identity of their values before it. Hosts come back to the same values in every round. */
    uint64_t starts_from;
};

struct transcript {
    void (*add)(struct transcript *transcript, const struct entry *entry); /* it makes a copy */
    void (*restart)(struct transcript *transcript); /* the display is as at power-on again */
};

/* A hash of the words, which is 0 only without memory. */
uint64_t identity_of(const char *format, ...) PRINTF_LIKE(1);
