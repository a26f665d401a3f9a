/* Saves a layer's pixels as tiles, so that saving it again costs only what has changed. The archive
 * gets a list of the tiles, and a store gets their bytes. */
#pragma once

#include "render/archive.h"
#include "render/layer.h"

#define TILE_SIDE 128 /* dense pixels */
#define TILE_SIZE_LIMIT (sizeof(uint32_t) * TILE_SIDE * TILE_SIDE)

struct stored_tile {
    uint32_t slot, size, crc;
};

/* Tiles that an archive neither puts nor keeps are dropped once it is complete. */
struct tile_store {
    /* This one fills in the slot and the CRC. */
    int (*put)(struct tile_store *store, struct stored_tile *tile, const void *bytes);
    int (*get)(struct tile_store *store, const struct stored_tile *tile, void *bytes);
    void (*keep)(struct tile_store *store, const struct stored_tile *tile);
    uint64_t generation; /* counts those archives, and skips one when all tiles are dropped */
};

/* Everything outside `ink` is blank. Loading is into a blank layer, and notes no ink. */
void tiles_archive(struct layer *layer, box_t ink, struct archive *archive);

/* For a layer that is left out of this archive, but may be in the next. */
void tiles_keep(struct layer *layer, struct tile_store *store);

void tiles_note_change(struct layer *layer, box_t box);
void tiles_forget(struct layer *layer); /* when all of its pixels move */

/* How many the next archive has to put, at most. */
size_t tiles_count_changed(const struct layer *layer, box_t ink);
