#include "render/unconfirmed.h"

#include "render/pixels.h"

#include <string.h>

#define STRIPE_WIDTH 3 /* of the pitch */

/* Black becomes the darkest grey, and white is GREY_RANGE above that. Stripes are lighter. */
#define DARKEST_GREY 48
#define GREY_RANGE 140

/* Premultiplied. They have one alpha, so the stripes are equally plain on any colour. */
#define VEIL 0x50101010
#define VEIL_STRIPE 0x50404040

/* The stripes are laid on the screen, so that those of all layers line up. */
static bool is_on_stripe(const struct layer *layer, int dense_x, int dense_y)
{
    int pitch = STRIPE_PITCH * layer->density;
    int phase = (dense_x + dense_y + (layer->x + layer->y) * layer->density) % pitch;
    return (phase + pitch) % pitch < STRIPE_WIDTH * layer->density;
}

static uint32_t in_the_look(uint32_t pixel, bool is_stripe)
{
    uint32_t alpha = pixel >> 24;
    uint32_t floor = is_stripe ? DARKEST_GREY + STRIPE_GAIN : DARKEST_GREY;
    uint32_t grey = (floor * alpha + GREY_RANGE * pixel_luma(pixel)) / 255;
    return alpha << 24 | grey * 0x010101;
}

uint32_t unconfirmed_grey(uint32_t pixel)
{
    return in_the_look(pixel, false);
}

bool unconfirmed_has_stripe(const struct layer *layer, int x, int y)
{
    return is_on_stripe(layer, x * layer->density, y * layer->density);
}

uint32_t unconfirmed_without_stripe(const struct layer *layer, int x, int y, uint32_t pixel)
{
    uint32_t grey = pixel & 0xFF;
    uint32_t gain = STRIPE_GAIN * (pixel >> 24) / 255;
    bool has_stripe = (pixel & 0xFFFFFF) == grey * 0x010101 && grey >= gain &&
                      unconfirmed_has_stripe(layer, x, y);
    return has_stripe ? pixel - gain * 0x010101 : pixel;
}

void unconfirmed_mark(struct screen *screen, struct layer *layer, box_t box)
{
    box_t dense = box_to_dense(box, layer->density);
    uint32_t alpha = layer->id == 0 ? OPAQUE : 0; /* the background's pixels need not have one */
    for (int y = dense.y1; y < dense.y2; y++) {
        uint32_t *row = layer_dense_pixel(layer, 0, y);
        for (int x = dense.x1; x < dense.x2; x++)
            row[x] = in_the_look(row[x] | alpha, is_on_stripe(layer, x, y));
    }
    screen_note_drawing(screen, layer, box);
}

void unconfirmed_blend(struct screen *screen, struct layer *layer, const struct layer *drawing)
{
    box_t dense = box_to_dense(drawing->inked, layer->density);
    for (int y = dense.y1; y < dense.y2; y++) {
        const uint32_t *from = layer_dense_pixel(drawing, 0, y);
        uint32_t *to = layer_dense_pixel(layer, 0, y);
        for (int x = dense.x1; x < dense.x2; x++)
            if (from[x] != 0)
                to[x] = pixel_blend(to[x], in_the_look(from[x], is_on_stripe(layer, x, y)));
    }
    screen_note_drawing(screen, layer, drawing->inked);
}

static uint32_t blank_in_the_look(const struct layer *layer, int dense_x, int dense_y)
{
    bool is_stripe = is_on_stripe(layer, dense_x, dense_y);
    uint32_t veil = is_stripe ? VEIL_STRIPE : VEIL;
    return layer->id == 0 ? in_the_look(OPAQUE, is_stripe) : veil;
}

void unconfirmed_clear(struct screen *screen, struct layer *layer, box_t box)
{
    box = box_intersect(box, layer_bounds(layer));
    box_t dense = box_to_dense(box, layer->density);
    for (int y = dense.y1; y < dense.y2; y++)
        for (int x = dense.x1; x < dense.x2; x++)
            *layer_dense_pixel(layer, x, y) = blank_in_the_look(layer, x, y);
    screen_note_drawing(screen, layer, box);
}

/* That nothing is at some place is a guess as well. */
static void mark_with_blanks(struct screen *screen, struct layer *layer, box_t box)
{
    box_t dense = box_to_dense(box, layer->density);
    uint32_t shown_bits = layer->id == 0 ? ~OPAQUE : ~0U;
    if (layer->has_plain_ink)
        unconfirmed_mark(screen, layer, box);
    for (int y = dense.y1; y < dense.y2; y++) {
        uint32_t *row = layer_dense_pixel(layer, 0, y);
        for (int x = dense.x1; x < dense.x2; x++)
            if (!(row[x] & shown_bits))
                row[x] = blank_in_the_look(layer, x, y);
    }
    screen_note_drawing(screen, layer, box);
}

void unconfirmed_scroll(struct screen *screen, struct layer *layer, box_t box, int dx, int dy)
{
    box = box_intersect(box, layer_bounds(layer));
    if (box_is_empty(box))
        return;
    box_t *marked = layer->marked.boxes;
    size_t count = ARRAY_LENGTH(layer->marked.boxes);
    size_t at = 0;
    while (at < count && !box_contains(marked[at], box))
        at++;
    if (at == count) {
        mark_with_blanks(screen, layer, box);
        memmove(marked + 1, marked, (count - 1) * sizeof *marked);
        marked[0] = box;
    }
    box_t uncovered[4];
    box_subtract(box, box_move(box, dx, dy), uncovered);
    for (size_t i = 0; i < ARRAY_LENGTH(uncovered); i++)
        unconfirmed_clear(screen, layer, uncovered[i]);
}
