/* What a host has sent, spelled as a script would have it, and where it put its texts. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

enum entry_kind {
    ENTRY_COMMAND,
    ENTRY_MOVE,      /* places a mono model's cursor; the characters that follow share its line */
    ENTRY_CHARACTER, /* of a mono model */
};

struct place {
    int layer;
    double x, y;
    double width; /* of a number that may start elsewhere when it grows, or else 0 */
};

struct entry {
    enum entry_kind kind;
    const char *spelling; /* may end in a comment. NULL stands for a failed allocation */
    bool is_repeatable;   /* running it again and again adds nothing */
    bool wipes;           /* takes all text off layer 0 */
    int cleared_layer;    /* the layer above the background that it empties, or 0 */
    bool ends_line;       /* it fails, which would cost the rest of its line */

    const char *text; /* that it draws, or NULL. The next two go with it */
    const char *without_text;
    struct place place;

    /* Filled in by transcript_add(). */
    uint64_t time;
    bool starts_line;

    /* Filled in by readings_find(). */
    bool is_reading;
    bool stands_for_place; /* a reading's last text, or the first of a text that stays */
};

struct transcript {
    struct entry *entries;
    size_t count, capacity;
    size_t line_length; /* entries in the last line */
    size_t script_size; /* at most */
    bool is_full;       /* a longer script could not be run */
    bool out_of_memory;
};

/* Copies the entry and its strings. */
void transcript_add(struct transcript *transcript, uint64_t time, const struct entry *entry);
void transcript_finish(struct transcript *transcript);

/* The entry after the last of the line that starts at `first`. */
size_t transcript_line_end(const struct transcript *transcript, size_t first);

/* A layer that the host clears in every round of its loop, or 0. */
int transcript_regularly_cleared_layer(const struct transcript *transcript);

static inline bool has_digit(const char *text)
{
    return strpbrk(text, "0123456789") != NULL;
}
