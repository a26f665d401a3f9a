/* Why the picture may not be what the machine means to show. */
#pragma once

#include "render/archive.h"

/* From the lightest to the gravest. */
enum doubt {
    DOUBT_NONE,
    DOUBT_MARKS,   /* the start-up script's marks are in their first minute on show */
    DOUBT_MISFIT,  /* the host's commands contradict the start-up script */
    DOUBT_SILENCE, /* no command for too long. This and those below grey the picture */
    DOUBT_OLD,     /* a touch has uncovered old state */
    DOUBT_HOST_OFF,
};

/* One that only a family can tell, in its own words, which are yet to be translated. It is shown
 * as the doubt `weight` is, unless a graver one holds. */
struct own_doubt {
    enum doubt weight;
    const char *cause, *cure;
};

/* What the picture rests on that the host was not heard to send. A reset ends all of it. */
struct guess {
    bool is_from_script, has_marks, is_contradicted;
    bool is_old;       /* resumed after long, and the host has not been heard since */
    uint64_t shown_at; /* when the screen was uncovered */
};

struct display;

/* `changes_at` gets the time at which the answer changes without any event, or NEVER. */
enum doubt display_doubt(const struct display *display, uint64_t now, uint64_t *changes_at);

/* The same, but the family's own doubt wins if it weighs at least as much. `own` gets that doubt if
 * it has won, and otherwise NULL. */
enum doubt display_gravest_doubt(const struct display *display, uint64_t now, uint64_t *changes_at,
                                 const struct own_doubt **own);

void guess_archive(struct guess *guess, struct archive *archive);
