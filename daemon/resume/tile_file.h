/* The checkpoint's pixels: a sparse file with a slot for each tile. A changed tile gets a new slot,
 * so the last checkpoint stays whole until the next has replaced it. */
#pragma once

#include "render/tiles.h"

struct tile_file {
    struct tile_store store;
    int fd;         /* or a negative errno */
    uint8_t *slots; /* how each is used */
    size_t slot_count, first_free;
};

/* A file that cannot be opened fails each tile. */
void tile_file_open(struct tile_file *file, const char *folder);
void tile_file_close(struct tile_file *file);

/* Call once the archive that was saved or loaded is the checkpoint. It frees all other tiles. */
void tile_file_commit(struct tile_file *file);

/* Call when there is no checkpoint any more. */
void tile_file_clear(struct tile_file *file);
