#include "render/vector/mask.h"

#include <errno.h>
#include <stdlib.h>

/* Rows are padded with zeros to whole blocks, and a spare block follows the last. So the rows of a
 * glyph, which are short, can be added a block at a time. */
#define BLOCK 16

int mask_init(struct mask *mask, box_t box)
{
    size_t stride = ((size_t)box_width(box) + BLOCK - 1) / BLOCK * BLOCK;
    *mask =
        (struct mask){box, calloc((size_t)box_height(box) * stride + BLOCK, 1), .stride = stride};
    return mask->bytes ? 0 : -ENOMEM;
}

void mask_finish(struct mask *mask)
{
    if (!mask->is_borrowed)
        free(mask->bytes);
    mask->bytes = NULL;
}

static inline void add_bytes(uint8_t *restrict to, const uint8_t *restrict from, size_t count)
{
    for (size_t i = 0; i < count; i++)
        to[i] = coverage_add(to[i], from[i]);
}

void mask_add(const struct mask *mask, const struct mask *other, int dx, int dy)
{
    box_t box = box_intersect(mask->box, box_move(other->box, dx, dy));
    if (box_is_empty(box))
        return;
    uint8_t *to = mask_byte(mask, box.x1, box.y1);
    const uint8_t *from = mask_byte(other, box.x1 - dx, box.y1 - dy);
    size_t to_stride = mask->stride;
    size_t from_stride = other->stride;
    size_t height = (size_t)box_height(box);
    if (box_width(box) < box_width(other->box)) {
        for (size_t y = 0; y < height; y++)
            add_bytes(to + y * to_stride, from + y * from_stride, (size_t)box_width(box));
        return;
    }
    for (size_t x = 0; x < from_stride; x += BLOCK)
        for (size_t y = 0; y < height; y++)
            add_bytes(to + y * to_stride + x, from + y * from_stride + x, BLOCK);
}
