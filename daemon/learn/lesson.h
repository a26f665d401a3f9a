/* What the host has sent since power-on, without most of what no longer matters. */
#pragma once

#include "daemon/display/display.h"
#include "daemon/display/transcript.h"

#define ROUNDS_COMPARED 5

struct item {
    struct entry entry; /* its strings are the item's own */
    uint64_t time;
    /* For prune.c. */
    bool is_kept;
    const struct item *successor;
};

struct lesson {
    struct transcript transcript;
    const struct display *display;
    struct item *items;
    size_t count, capacity;
    size_t script_size; /* at most */
    bool is_full;       /* a longer script could not be run */
    bool out_of_memory;

    /* The numbers of the entries that last cleared each layer, the latest first. */
    uint64_t entry_count;
    uint64_t cleared_at[SHEET_COUNT][ROUNDS_COMPARED];
};

/* It arrives zeroed, and becomes the display's transcript. */
void lesson_init(struct lesson *lesson, struct display *display);
void lesson_finish(struct lesson *lesson);

/* Leaves out all that no longer matters. */
void lesson_shorten(struct lesson *lesson);

/* A layer that the host clears in every round of its loop, or 0. */
int lesson_regularly_cleared_layer(const struct lesson *lesson);
