/* Each row is a count of runs, and then the runs. A run is a header, and either one value that
 * repeats or a value for each pixel. Blank stretches have no run. */
#include "render/vector/stamp.h"

#include "render/pixels.h"

#include <stdlib.h>
#include <string.h>

#define X_SHIFT 16
#define REPEATS 0x8000U
#define LENGTH_MASK 0x7FFFU
#define SHORTEST_REPEAT 8

/* A row of the sheet, whose values have `size` bytes. */
struct row {
    const uint8_t *bytes;
    size_t size, length;
};

static inline uint32_t value_at(struct row row, size_t x)
{
    uint32_t value = row.bytes[x];
    if (row.size == sizeof value)
        memcpy(&value, row.bytes + x * sizeof value, sizeof value);
    return value;
}

static inline size_t end_of_repeat(struct row row, size_t x)
{
    enum { BLOCK = 16 }; /* bytes compared at once */
    uint32_t value = value_at(row, x);
    for (x++; x + BLOCK / row.size <= row.length; x += BLOCK / row.size)
        if (memcmp(row.bytes + x * row.size, row.bytes + (x - 1) * row.size, BLOCK) != 0)
            break;
    while (x < row.length && value_at(row, x) == value)
        x++;
    return x;
}

/* Returns the end of what it wrote: at most two words more than the row has pixels. */
static inline uint32_t *encode_row(struct row row, uint32_t *out)
{
    uint32_t *run_count = out++;
    uint32_t *open_header = NULL; /* of a run of single values that can still grow */
    *run_count = 0;
    for (size_t x = 0, end; x < row.length; x = end) {
        uint32_t value = value_at(row, x);
        end = end_of_repeat(row, x);
        bool repeats = end - x >= SHORTEST_REPEAT;
        if (repeats)
            open_header = NULL;
        if (value == 0 && !open_header)
            continue;
        if (!open_header) {
            ++*run_count;
            open_header = out++;
            *open_header = (uint32_t)x << X_SHIFT | (repeats ? REPEATS : 0);
        }
        *open_header += (uint32_t)(end - x);
        for (size_t i = 0; i < (repeats ? 1 : end - x); i++)
            *out++ = value;
        if (repeats)
            open_header = NULL;
    }
    return out;
}

static bool encode(struct stamp *stamp, const uint8_t *sheet, size_t stride, box_t dense,
                   bool is_coverage)
{
    size_t width = (size_t)box_width(dense);
    uint32_t *end = stamp->words = malloc((width + 2) * (size_t)box_height(dense) * sizeof *end);
    if (!end)
        return false;
    for (int y = dense.y1; y < dense.y2; y++, sheet += stride)
        end = is_coverage ? encode_row((struct row){sheet, 1, width}, end)
                          : encode_row((struct row){sheet, 4, width}, end);
    stamp->word_count = (size_t)(end - stamp->words);
    return true;
}

cairo_status_t stamp_init(struct stamp *stamp, const struct shape *shape, box_t box, int density)
{
    box_t dense = box_to_dense(box, density);
    bool is_coverage = shape->paint.kind == PAINT_SOLID;
    cairo_format_t format = is_coverage ? CAIRO_FORMAT_A8 : CAIRO_FORMAT_ARGB32;
    size_t stride = (size_t)cairo_format_stride_for_width(format, box_width(dense));
    uint8_t *sheet = calloc((size_t)box_height(dense), stride);
    cairo_status_t status = sheet ? shape_draw_on_pixels(shape, sheet, stride, format, box, density)
                                  : CAIRO_STATUS_NO_MEMORY;
    if (status == CAIRO_STATUS_SUCCESS && !encode(stamp, sheet, stride, dense, is_coverage))
        status = CAIRO_STATUS_NO_MEMORY;
    free(sheet);
    return status;
}

void stamp_finish(struct stamp *stamp)
{
    free(stamp->words);
    *stamp = (struct stamp){0};
}

/* Returns the word after the run. */
static const uint32_t *apply_run(const uint32_t *run, bool is_coverage, uint32_t color,
                                 uint32_t *row)
{
    uint32_t *pixels = row + (*run >> X_SHIFT);
    size_t length = *run & LENGTH_MASK;
    const uint32_t *values = run + 1;
    if (*run & REPEATS) {
        row_tint(pixels, is_coverage ? pixel_scale(color, *values) : *values, length);
        return values + 1;
    }
    if (is_coverage)
        for (size_t i = 0; i < length; i++)
            pixels[i] = pixel_blend(pixels[i], pixel_scale(color, values[i]));
    else
        row_blend(pixels, values, length);
    return values + length;
}

void stamp_apply(const uint32_t *words, const struct paint *paint, struct layer *layer, box_t box)
{
    uint32_t color = pixel_premultiply(paint->color);
    box_t dense = box_to_dense(box, layer->density);
    const uint32_t *next = words;
    for (int y = dense.y1; y < dense.y2; y++) {
        uint32_t *row = layer_dense_pixel(layer, dense.x1, y);
        for (uint32_t runs = *next++; runs > 0; runs--)
            next = apply_run(next, paint->kind == PAINT_SOLID, color, row);
    }
}
