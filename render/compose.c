#include "render/compose.h"

#include "render/pixels.h"

#include <string.h>

/* Pixels blended at a time: few enough to stay in the first-level cache. */
#define SPAN 1024

/* The layers that show in a box. */
struct stack {
    const struct layer *background; /* NULL if it is hidden */
    const struct layer *above[UINT8_MAX];
    size_t count;
};

/* A dense piece of a row of the frame. */
struct span {
    int x1, x2, y;
    int host_y;
};

/* The part of a span that a layer covers. */
struct overlay {
    const uint32_t *pixels;
    size_t start, length;
};

static void find_stack(struct stack *stack, box_t box, struct layer *const *layers, size_t count)
{
    stack->background = layers[0]->visible ? layers[0] : NULL;
    stack->count = 0;
    for (size_t i = 1; i < count; i++) {
        box_t inked = box_move(layers[i]->inked, layers[i]->x, layers[i]->y);
        if (layers[i]->visible && !box_is_empty(box_intersect(inked, box)))
            stack->above[stack->count++] = layers[i];
    }
}

static struct overlay overlay_of(const struct layer *layer, struct span span)
{
    int row = span.host_y - layer->y;
    if (row < 0 || row >= layer->height)
        return (struct overlay){0};
    box_t place = box_to_dense(box_at(layer->x, layer->y, 0, 0), layer->density);
    box_t ink = box_to_dense((box_t){layer->inked_rows[row].x1, 0, layer->inked_rows[row].x2, 0},
                             layer->density);
    int x1 = max_int(ink.x1, span.x1 - place.x1);
    int x2 = min_int(ink.x2, span.x2 - place.x1);
    if (x2 <= x1)
        return (struct overlay){0};
    return (struct overlay){layer_dense_pixel(layer, x1, span.y - place.y1),
                            (size_t)(x1 + place.x1 - span.x1), (size_t)(x2 - x1)};
}

static const uint32_t *background_of(const struct stack *stack, struct span span)
{
    static const uint32_t black[SPAN];
    return stack->background ? layer_dense_pixel(stack->background, span.x1, span.y) : black;
}

static void compose_full_colors(uint32_t *out, const struct stack *stack, struct span span)
{
    row_make_opaque(out, background_of(stack, span), (size_t)(span.x2 - span.x1));
    for (size_t i = 0; i < stack->count; i++) {
        struct overlay overlay = overlay_of(stack->above[i], span);
        row_blend(out + overlay.start, overlay.pixels, overlay.length);
    }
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

static void compose_565(uint32_t *out, const struct stack *stack, struct span span)
{
    const uint32_t *below = background_of(stack, span);
    size_t width = (size_t)(span.x2 - span.x1);
    struct overlay top = {0};
    uint32_t blended[SPAN];
    for (size_t i = 0; i < stack->count; i++) {
        struct overlay next = overlay_of(stack->above[i], span);
        if (next.length == 0)
            continue;
        if (top.length > 0) {
            if (below != blended)
                below = memcpy(blended, below, width * sizeof *below);
            row_blend(blended + top.start, top.pixels, top.length);
        }
        top = next;
    }
    write_565(out, below, top, width);
}

void compose_box(struct layer *frame, box_t box, struct layer *const *layers, size_t layer_count,
                 bool reduces_to_565)
{
    struct stack stack;
    find_stack(&stack, box, layers, layer_count);
    box_t dense = box_to_dense(box, frame->density);
    for (int y = dense.y1; y < dense.y2; y++) {
        for (int x = dense.x1; x < dense.x2; x += SPAN) {
            struct span span = {x, min_int(x + SPAN, dense.x2), y, y / frame->density};
            if (reduces_to_565)
                compose_565(layer_dense_pixel(frame, x, y), &stack, span);
            else
                compose_full_colors(layer_dense_pixel(frame, x, y), &stack, span);
        }
    }
}
