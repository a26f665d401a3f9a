/* One sheet of pixels with a Cairo context to draw on it. */
#pragma once

#include "render/density.h"

#include <cairo.h>
#include <stdint.h>

#define LAYER_SIDE_LIMIT 32767 /* Cairo's, so it holds for dense pixels too */

/* Boxes in which every pixel looks unconfirmed, the latest first. Scrolling a guess need not mark
 * them again, which would fade them a little more at each step. */
struct marked_boxes {
    box_t boxes[8];
};

struct layer {
    uint8_t id; /* 0 is the opaque background */
    bool visible;
    bool is_provisional; /* the host may not know of it, and may create it again */
    bool has_plain_ink;  /* some of it does not look unconfirmed */
    struct marked_boxes marked;
    int x, y, width, height;
    box_t inked; /* everything outside it is still blank */
    struct ink_span {
        int16_t x1, x2;
    } * inked_rows; /* the same for each row; NULL for the background */
    int density;
    uint32_t *pixels;    /* dense; a spare one follows them, for row_stretch() */
    struct tiles *tiles; /* as it was last saved, or NULL; see tiles.h */
    cairo_t *cairo;      /* see layer_cairo() */
};

struct layer *layer_create(uint8_t id, box_t place, int density);
void layer_destroy(struct layer *layer);

size_t layer_byte_count(box_t place, int density);
uint32_t *layer_allocate_pixels(box_t place, int density); /* blank ones */

/* For a box inside the layer. */
void layer_note_ink(struct layer *layer, box_t box);
void layer_erase(struct layer *layer, box_t box);
void layer_copy(struct layer *layer, box_t to, int dx, int dy); /* from that far back; no ink */

/* Call when this box may have got pixels that do not look unconfirmed. */
void layer_forget_marks(struct layer *layer, box_t box);

/* A working context of dense pixels, or NULL without memory. Cairo's errors are sticky, so one that
 * has failed is replaced; the pixels are ours and stay. */
cairo_t *layer_cairo(struct layer *layer);
void layer_drop_cairo(struct layer *layer);

static inline box_t layer_bounds(const struct layer *layer)
{
    return box_at(0, 0, layer->width, layer->height);
}

static inline box_t layer_dense_bounds(const struct layer *layer)
{
    return box_to_dense(layer_bounds(layer), layer->density);
}

static inline uint32_t *layer_dense_pixel(const struct layer *layer, int x, int y)
{
    return layer->pixels + (size_t)y * (size_t)box_width(layer_dense_bounds(layer)) + (size_t)x;
}
