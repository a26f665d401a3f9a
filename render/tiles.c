#include "render/tiles.h"

#include "base/util.h"
#include "render/pixels.h"

#include <errno.h>
#include <lz4.h>
#include <stdlib.h>
#include <string.h>

struct tile {
    struct stored_tile stored; /* a blank tile has size 0, and is not stored */
    bool is_opaque;            /* so three bytes make a pixel */
    bool has_changed;
};

struct tiles {
    uint64_t generation; /* of the store, while that has these */
    size_t count, changed_count;
    struct tile list[]; /* row after row */
};

/* The columns and rows of the tiles that a box touches. */
static box_t tiles_under(const struct layer *layer, box_t box)
{
    box_t dense = box_to_dense(box, layer->density);
    if (box_is_empty(dense))
        return (box_t){0};
    return (box_t){dense.x1 / TILE_SIDE, dense.y1 / TILE_SIDE, (dense.x2 - 1) / TILE_SIDE + 1,
                   (dense.y2 - 1) / TILE_SIDE + 1};
}

void tiles_note_change(struct layer *layer, box_t box)
{
    struct tiles *tiles = layer->tiles;
    if (!tiles)
        return;
    box_t changed = tiles_under(layer, box);
    int columns = tiles_under(layer, layer_bounds(layer)).x2;
    for (int row = changed.y1; row < changed.y2; row++) {
        for (int column = changed.x1; column < changed.x2; column++) {
            struct tile *tile = &tiles->list[row * columns + column];
            tiles->changed_count += !tile->has_changed;
            tile->has_changed = true;
        }
    }
}

void tiles_forget(struct layer *layer)
{
    free(layer->tiles);
    layer->tiles = NULL;
}

size_t tiles_count_changed(const struct layer *layer, box_t ink)
{
    return layer->tiles ? layer->tiles->changed_count : box_area(tiles_under(layer, ink));
}

void tiles_keep(struct layer *layer, struct tile_store *store)
{
    struct tiles *tiles = layer->tiles;
    if (!tiles || tiles->generation != store->generation) {
        tiles_forget(layer);
        return;
    }
    tiles->generation++;
    for (const struct tile *tile = tiles->list; tile < tiles->list + tiles->count; tile++)
        if (tile->stored.size > 0 && !tile->has_changed)
            store->keep(store, &tile->stored);
}

/* Photos hardly compress, so leaving their alpha out is what saves room. Returns the size. */
static size_t gather(const struct layer *layer, box_t dense, bool is_opaque, uint8_t *bytes)
{
    size_t width = (size_t)box_width(dense);
    uint8_t *end = bytes;
    for (int y = dense.y1; y < dense.y2; y++) {
        const uint32_t *row = layer_dense_pixel(layer, dense.x1, y);
        if (!is_opaque)
            end = mempcpy(end, row, width * sizeof *row);
        for (size_t x = 0; is_opaque && x < width; x++, end += 3)
            memcpy(end,
                   (uint8_t[]){(uint8_t)row[x], (uint8_t)(row[x] >> 8), (uint8_t)(row[x] >> 16)},
                   3);
    }
    return (size_t)(end - bytes);
}

static void scatter(struct layer *layer, box_t dense, bool is_opaque, const uint8_t *bytes)
{
    size_t width = (size_t)box_width(dense);
    for (int y = dense.y1; y < dense.y2; y++, bytes += width * (is_opaque ? 3 : 4)) {
        uint32_t *row = layer_dense_pixel(layer, dense.x1, y);
        if (!is_opaque)
            memcpy(row, bytes, width * sizeof *row);
        for (size_t x = 0; is_opaque && x < width; x++)
            row[x] = OPAQUE | bytes[3 * x] | bytes[3 * x + 1] << 8 | bytes[3 * x + 2] << 16;
    }
}

static int put_tile(const struct layer *layer, box_t dense, struct tile *tile,
                    struct tile_store *store)
{
    uint8_t plain[TILE_SIZE_LIMIT];
    char packed[TILE_SIZE_LIMIT];
    uint32_t in_any = 0, in_all = UINT32_MAX;
    for (int y = dense.y1; y < dense.y2; y++) {
        const uint32_t *row = layer_dense_pixel(layer, dense.x1, y);
        for (int x = 0; x < box_width(dense); x++) {
            in_any |= row[x];
            in_all &= row[x];
        }
    }
    *tile = (struct tile){.is_opaque = in_any != 0 && in_all >= OPAQUE};
    if (in_any == 0)
        return 0;
    int size = (int)gather(layer, dense, tile->is_opaque, plain);
    int packed_size = LZ4_compress_default((const char *)plain, packed, size, size - 1);
    tile->stored.size = (uint32_t)(packed_size > 0 ? packed_size : size);
    return store->put(store, &tile->stored, packed_size > 0 ? (const void *)packed : plain);
}

static int get_tile(struct layer *layer, box_t dense, const struct tile *tile,
                    struct tile_store *store)
{
    uint8_t plain[TILE_SIZE_LIMIT];
    char packed[TILE_SIZE_LIMIT];
    int size = (int)box_area(dense) * (tile->is_opaque ? 3 : 4);
    bool is_packed = tile->stored.size != (uint32_t)size;
    if (store->get(store, &tile->stored, is_packed ? (void *)packed : plain) < 0 ||
        (is_packed &&
         LZ4_decompress_safe(packed, (char *)plain, (int)tile->stored.size, size) != size))
        return -EIO;
    scatter(layer, dense, tile->is_opaque, plain);
    store->keep(store, &tile->stored);
    return 0;
}

static void archive_tile(struct layer *layer, box_t dense, struct tile *tile,
                         struct archive *archive)
{
    if (tile->has_changed)
        archive_fail(archive, put_tile(layer, dense, tile, archive->tiles));
    tile->stored.size = (uint32_t)archive_int(archive, (int)tile->stored.size, 0, TILE_SIZE_LIMIT);
    if (tile->stored.size == 0)
        return;
    tile->stored.slot = archive_word(archive, tile->stored.slot);
    tile->stored.crc = archive_word(archive, tile->stored.crc);
    tile->is_opaque = archive_bool(archive, tile->is_opaque);
    if (archive_is_loading(archive) && !archive->error)
        archive_fail(archive, get_tile(layer, dense, tile, archive->tiles));
}

void tiles_archive(struct layer *layer, box_t ink, struct archive *archive)
{
    box_t grid = tiles_under(layer, layer_bounds(layer));
    if (archive_is_loading(archive))
        tiles_forget(layer);
    tiles_keep(layer, archive->tiles);
    if (!layer->tiles) {
        layer->tiles = calloc(1, sizeof *layer->tiles + box_area(grid) * sizeof(struct tile));
        if (!layer->tiles) {
            archive_fail(archive, -ENOMEM);
            return;
        }
        layer->tiles->generation = archive->tiles->generation + 1;
        layer->tiles->count = box_area(grid);
        if (!archive_is_loading(archive))
            tiles_note_change(layer, ink);
    }
    for (int i = 0; i < (int)box_area(grid) && !archive->error; i++) {
        box_t dense =
            box_at(i % grid.x2 * TILE_SIDE, i / grid.x2 * TILE_SIDE, TILE_SIDE, TILE_SIDE);
        archive_tile(layer, box_intersect(dense, layer_dense_bounds(layer)), &layer->tiles->list[i],
                     archive);
    }
    layer->tiles->changed_count = 0;
}
