/* How much of each pixel in a box is covered, one byte each. */
#pragma once

#include "render/box.h"

#include <stdint.h>

struct mask {
    box_t box;
    uint8_t *bytes;
    size_t stride;
    bool is_borrowed;     /* the bytes are someone else's to free */
    bool is_clipped_away; /* it has no bytes, since all its ink lay outside */
};

int mask_init(struct mask *mask, box_t box);
void mask_finish(struct mask *mask);

/* Adds what `other` covers when it is moved by (dx, dy). */
void mask_add(const struct mask *mask, const struct mask *other, int dx, int dy);

static inline uint8_t coverage_add(uint8_t a, uint8_t b)
{
    uint8_t room = (uint8_t)~a;
    return (uint8_t)(a + (b < room ? b : room));
}

static inline size_t mask_size(const struct mask *mask)
{
    return mask->stride * (size_t)box_height(mask->box);
}

static inline uint8_t *mask_byte(const struct mask *mask, int x, int y)
{
    return mask->bytes + (size_t)(y - mask->box.y1) * mask->stride + (size_t)(x - mask->box.x1);
}
