#include "daemon/web/bookmarks.h"

#include <stdlib.h>

#define TOTAL_SIZE_LIMIT (32 * MIB)

static void bookmark_destroy(struct bookmark *bookmark)
{
    if (bookmark)
        free(bookmark->state);
    free(bookmark);
}

static struct bookmark *bookmark_create(struct display *display, const struct place *place)
{
    struct bookmark *bookmark = calloc(1, sizeof *bookmark);
    FILE *stream = bookmark ? open_memstream(&bookmark->state, &bookmark->size) : NULL;
    struct archive archive = {.stream = stream};
    if (stream)
        display_archive(display, &archive);
    if (!stream || fclose(stream) != 0 || archive.error || !bookmark->state) {
        bookmark_destroy(bookmark);
        return NULL;
    }
    bookmark->place = *place;
    return bookmark;
}

int bookmark_load(const struct bookmark *bookmark, struct display *display)
{
    struct archive archive = {.next = (const uint8_t *)bookmark->state,
                              .format = ARCHIVE_FORMAT,
                              .length = bookmark->size};
    display_archive(display, &archive);
    return archive.error;
}

static void drop_every_other(struct bookmarks *bookmarks)
{
    for (size_t i = 0; i < bookmarks->count; i++) {
        if (i % 2 == 1) {
            bookmarks->list[i / 2] = bookmarks->list[i];
        } else {
            bookmarks->total_size -= bookmarks->list[i]->size;
            bookmark_destroy(bookmarks->list[i]);
        }
    }
    bookmarks->count /= 2;
    bookmarks->thinnings++;
}

void bookmarks_append(struct bookmarks *bookmarks, struct display *display,
                      const struct place *place)
{
    struct bookmark *bookmark = bookmark_create(display, place);
    if (!bookmark)
        return;
    bookmarks->list[bookmarks->count++] = bookmark;
    bookmarks->total_size += bookmark->size;
    if (bookmarks->count == BOOKMARK_LIMIT || bookmarks->total_size > TOTAL_SIZE_LIMIT)
        drop_every_other(bookmarks);
}

void bookmarks_set_nearby(struct bookmarks *bookmarks, struct display *display,
                          const struct place *place)
{
    bookmark_destroy(bookmarks->nearby);
    bookmarks->nearby = bookmark_create(display, place);
}

void bookmarks_finish(struct bookmarks *bookmarks)
{
    for (size_t i = 0; i < bookmarks->count; i++)
        bookmark_destroy(bookmarks->list[i]);
    bookmark_destroy(bookmarks->nearby);
}

const struct bookmark *bookmarks_find(const struct bookmarks *bookmarks, size_t command)
{
    const struct bookmark *best = NULL;
    const struct bookmark *nearby = bookmarks->nearby;
    for (size_t i = 0; i < bookmarks->count && bookmarks->list[i]->place.command <= command; i++)
        best = bookmarks->list[i];
    bool is_nearer = nearby && nearby->place.command <= command &&
                     (!best || nearby->place.command >= best->place.command);
    return is_nearer ? nearby : best;
}
