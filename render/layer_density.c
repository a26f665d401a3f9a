#include "render/layer_density.h"

#include "render/tiles.h"
#include <assert.h>
#include <stdlib.h>

/* Along one axis: the old pixels that a new one overlaps, and by how much. The weights add up to
 * the old density. */
struct overlap {
    int first, count;
    uint32_t weights[DENSITY_LIMIT];
};

static struct overlap overlap_of(int position, int density, int old_density)
{
    int start = position * old_density;
    int end = start + old_density;
    struct overlap overlap = {.first = start / density};
    for (int old = overlap.first; old * density < end; old++)
        overlap.weights[overlap.count++] =
            (uint32_t)(min_int(end, (old + 1) * density) - max_int(start, old * density));
    return overlap;
}

static uint32_t average(const uint32_t *pixels, size_t stride, const struct overlap *columns,
                        const struct overlap *rows, uint32_t total_weight)
{
    if (columns->count == 1 && rows->count == 1)
        return *pixels;
    uint32_t sums[2] = {0}; /* each holds two channels, 16 bits apart */
    for (int y = 0; y < rows->count; y++, pixels += stride) {
        for (int x = 0; x < columns->count; x++) {
            uint32_t weight = rows->weights[y] * columns->weights[x];
            sums[0] += (pixels[x] & 0x00FF00FF) * weight;
            sums[1] += (pixels[x] >> 8 & 0x00FF00FF) * weight;
        }
    }
    uint32_t pixel = 0;
    for (unsigned channel = 0; channel < 4; channel++) {
        uint32_t sum = sums[channel % 2] >> channel / 2 * 16 & 0xFFFF;
        pixel |= (sum + total_weight / 2) / total_weight << channel * 8;
    }
    return pixel;
}

/* Towards a lower density, `out` may be in the layer: it only overwrites what it has read. */
static void convert_row(const struct layer *layer, int density, int x, int y, int count,
                        uint32_t *out)
{
    assert(density >= 1 && density <= DENSITY_LIMIT);
    struct overlap rows = overlap_of(y, density, layer->density);
    struct overlap columns[DENSITY_LIMIT] = {0};
    for (int i = 0; i < density; i++)
        columns[i] = overlap_of(i, density, layer->density);
    size_t stride = (size_t)box_width(layer_dense_bounds(layer));
    uint32_t total_weight = (uint32_t)area_to_dense(1, layer->density);
    const uint32_t *host_pixel = layer_dense_pixel(layer, x / density * layer->density, rows.first);
    for (int i = 0, column = x % density; i < count; i++) {
        out[i] = average(host_pixel + columns[column].first, stride, &columns[column], &rows,
                         total_weight);
        if (++column == density) {
            column = 0;
            host_pixel += layer->density;
        }
    }
}

const uint32_t *layer_read_row(const struct layer *layer, int density, int x, int y, int count,
                               uint32_t *scratch)
{
    if (density == layer->density)
        return layer_dense_pixel(layer, x, y);
    convert_row(layer, density, x, y, count, scratch);
    return scratch;
}

static void convert(struct layer *layer, int density, box_t box, uint32_t *pixels)
{
    struct layer old = *layer;
    layer_drop_cairo(layer);
    tiles_forget(layer);
    layer->density = density;
    layer->pixels = pixels;
    box_t dense = box_to_dense(box, density);
    for (int y = dense.y1; y < dense.y2; y++)
        convert_row(&old, density, dense.x1, y, box_width(dense),
                    layer_dense_pixel(layer, dense.x1, y));
}

void layer_raise_density(struct layer *layer, int density, uint32_t *blank)
{
    uint32_t *old = layer->pixels;
    convert(layer, density, layer->inked, blank);
    free(old);
}

void layer_lower_density(struct layer *layer, int density)
{
    bool is_blank = box_is_empty(layer->inked);
    convert(layer, density, is_blank ? layer->inked : layer_bounds(layer), layer->pixels);
    uint32_t *smaller = realloc(layer->pixels, layer_byte_count(layer_bounds(layer), density));
    if (smaller)
        layer->pixels = smaller;
}
