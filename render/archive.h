/* Saves state to a stream, or loads it from memory. One function for each struct does both, so the
 * two cannot drift apart: `x = archive_int(archive, x, ...)` writes x, or reads it.
 *
 * The order of these calls is the format of --resume. See docs/reference/resume.md before changing
 * it. */
#pragma once

#include "render/box.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#define ARCHIVE_OLDEST_FORMAT 6
#define ARCHIVE_FORMAT 7

struct archive {
    FILE *stream;             /* when saving */
    const uint8_t *next;      /* when loading */
    uint32_t format;          /* of what is loaded */
    size_t length;            /* saved so far, or left to load */
    struct tile_store *tiles; /* takes the layers' pixels; NULL puts them in the archive */
    int error; /* the first one; loading then gives values that are in range, but wrong */
};

static inline bool archive_is_loading(const struct archive *archive)
{
    return !archive->stream;
}

/* Whether the archive has what this format added. Saving always writes the latest. */
static inline bool archive_has_format(const struct archive *archive, uint32_t format)
{
    return !archive_is_loading(archive) || archive->format >= format;
}

void archive_fail(struct archive *archive, int error);

/* Loading fails with -EIO unless the condition holds. Returns whether all is well so far. */
bool archive_require(struct archive *archive, bool condition);

uint32_t archive_word(struct archive *archive, uint32_t value);
int archive_int(struct archive *archive, int value, int low, int high);
bool archive_bool(struct archive *archive, bool value);
double archive_real(struct archive *archive, double value, double low, double high);
uint64_t archive_time(struct archive *archive, uint64_t time); /* NEVER, or far below it */
box_t archive_box(struct archive *archive, box_t box);         /* on or near a layer */
void archive_bytes(struct archive *archive, void *bytes, size_t length);
void archive_string(struct archive *archive, char *text, size_t size);

/* Compressed, for pixels. */
void archive_block(struct archive *archive, void *bytes, size_t length);
