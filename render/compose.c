#include "render/compose.h"

#include "render/pixels.h"

#include <string.h>

/* Pixels blended at a time: few enough to stay in the first-level cache. */
#define SPAN 1024

struct overlay {
    const struct layer *layer;
    box_t box; /* its drawn part, in the screen's coordinates */
};

static size_t find_overlays(const struct screen *screen, box_t box, struct overlay *overlays)
{
    size_t count = 0;
    for (size_t i = 1; i < screen->layer_count; i++) {
        const struct layer *layer = screen->layers[i];
        box_t shown = box_intersect(box_move(layer->inked, layer->x, layer->y), box);
        if (layer->visible && !box_is_empty(shown))
            overlays[count++] = (struct overlay){layer, shown};
    }
    return count;
}

static void compose_span(const struct screen *screen, box_t span, const struct overlay *overlays,
                         size_t overlay_count)
{
    static const uint32_t black[SPAN];
    const struct layer *background = screen->layers[0];
    const uint32_t *result =
        background->visible ? layer_pixel(background, span.x1, span.y1) : black;
    size_t width = (size_t)box_width(span);
    uint32_t blended[SPAN];
    for (size_t i = 0; i < overlay_count; i++) {
        const struct layer *layer = overlays[i].layer;
        box_t part = box_intersect(overlays[i].box, span);
        if (box_is_empty(part))
            continue;
        if (result != blended)
            result = memcpy(blended, result, width * sizeof *result);
        row_blend(blended + (part.x1 - span.x1),
                  layer_pixel(layer, part.x1 - layer->x, part.y1 - layer->y),
                  (size_t)box_width(part));
    }
    uint32_t *out = screen_pixel(screen, span.x1, span.y1);
    if (screen->dots)
        row_dim(out, result, 255, width); /* only makes it opaque */
    else
        row_reduce_to_565(out, result, width);
}

void compose_box(const struct screen *screen, box_t box)
{
    struct overlay overlays[SCREEN_MAX_LAYERS];
    size_t count = find_overlays(screen, box, overlays);
    for (int y = box.y1; y < box.y2; y++)
        for (int x = box.x1; x < box.x2; x += SPAN)
            compose_span(screen, (box_t){x, y, min_int(x + SPAN, box.x2), y + 1}, overlays, count);
}
