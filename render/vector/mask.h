/* How much of each pixel in a box is covered, one byte each. */
#pragma once

#include "render/box.h"

#include <stdint.h>

struct mask {
    box_t box;
    uint8_t *bytes;
    size_t stride;
};

int mask_init(struct mask *mask, box_t box);
void mask_finish(struct mask *mask);

static inline uint8_t *mask_byte(const struct mask *mask, int x, int y)
{
    return mask->bytes + (size_t)(y - mask->box.y1) * mask->stride + (size_t)(x - mask->box.x1);
}
