#include "render/compose.h"

#include "render/pixels.h"

#include <string.h>

/* Pixels blended at a time: few enough to stay in the first-level cache. */
#define SPAN 1024

/* The part of a span that a layer covers. */
struct overlay {
    const uint32_t *pixels;
    size_t start, length;
};

static size_t find_layers(const struct screen *screen, box_t box, const struct layer **layers)
{
    size_t count = 0;
    for (size_t i = 1; i < screen->layer_count; i++) {
        const struct layer *layer = screen->layers[i];
        box_t inked = box_move(layer->inked, layer->x, layer->y);
        if (layer->visible && !box_is_empty(box_intersect(inked, box)))
            layers[count++] = layer;
    }
    return count;
}

static struct overlay overlay_of(const struct layer *layer, box_t span)
{
    int y = span.y1 - layer->y;
    if (y < 0 || y >= layer->height)
        return (struct overlay){0};
    int x1 = max_int(layer->inked_rows[y].x1, span.x1 - layer->x);
    int x2 = min_int(layer->inked_rows[y].x2, span.x2 - layer->x);
    if (x2 <= x1)
        return (struct overlay){0};
    return (struct overlay){layer_pixel(layer, x1, y), (size_t)(x1 + layer->x - span.x1),
                            (size_t)(x2 - x1)};
}

/* The topmost layer is blended on the way to the frame, which saves a pass. */
static void write_565(uint32_t *out, const uint32_t *below, struct overlay top, size_t width)
{
    size_t end = top.start + top.length;
    if (top.start > 0)
        row_reduce_to_565(out, below, top.start);
    if (top.length > 0)
        row_blend_to_565(out + top.start, below + top.start, top.pixels, top.length);
    if (end < width)
        row_reduce_to_565(out + end, below + end, width - end);
}

static void compose_span(const struct screen *screen, box_t span, const struct layer *const *layers,
                         size_t layer_count)
{
    static const uint32_t black[SPAN];
    const struct layer *background = screen->layers[0];
    const uint32_t *below = background->visible ? layer_pixel(background, span.x1, span.y1) : black;
    size_t width = (size_t)box_width(span);
    struct overlay top = {0};
    uint32_t blended[SPAN];
    for (size_t i = 0; i < layer_count; i++) {
        struct overlay next = overlay_of(layers[i], span);
        if (next.length == 0)
            continue;
        if (top.length > 0) {
            if (below != blended)
                below = memcpy(blended, below, width * sizeof *below);
            row_blend(blended + top.start, top.pixels, top.length);
        }
        top = next;
    }
    uint32_t *out = screen_pixel(screen, span.x1, span.y1);
    if (screen->dots) /* has only its background, which this makes opaque */
        row_dim(out, below, 255, width);
    else
        write_565(out, below, top, width);
}

void compose_box(const struct screen *screen, box_t box)
{
    const struct layer *layers[SCREEN_MAX_LAYERS];
    size_t count = find_layers(screen, box, layers);
    for (int y = box.y1; y < box.y2; y++)
        for (int x = box.x1; x < box.x2; x += SPAN)
            compose_span(screen, (box_t){x, y, min_int(x + SPAN, box.x2), y + 1}, layers, count);
}
