/* Saved states along a recording, so that going back need not start from its first byte. */
#pragma once

#include "daemon/display/display.h"
#include "daemon/web/journal.h"

#define BOOKMARK_LIMIT 256
#define PLACE_HISTORY 32

/* A moment between two commands of a recording. */
struct place {
    size_t offset, command; /* how many bytes and commands have run */
    /* A ring of the outcomes that led here. Each one's number is its command's. */
    struct journal_entry history[PLACE_HISTORY];
    uint64_t event_count;
};

struct bookmark {
    struct place place;
    char *state;
    size_t size;
};

struct bookmarks {
    struct bookmark *list[BOOKMARK_LIMIT]; /* in order */
    size_t count, total_size;
    unsigned thinnings;      /* each has doubled the distance between them */
    struct bookmark *nearby; /* shortly before where the user is stepping; may be NULL */
};

/* Without memory these two do nothing, and going back is slower. */
void bookmarks_append(struct bookmarks *bookmarks, struct display *display,
                      const struct place *place);
void bookmarks_set_nearby(struct bookmarks *bookmarks, struct display *display,
                          const struct place *place);
void bookmarks_finish(struct bookmarks *bookmarks);

/* The last one that is not beyond the command, or NULL. */
const struct bookmark *bookmarks_find(const struct bookmarks *bookmarks, size_t command);

/* Into a new display, which is only good for destroying after a failure. */
int bookmark_load(const struct bookmark *bookmark, struct display *display);
