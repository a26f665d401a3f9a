/* What Cairo drew for a shape on a blank sheet, as runs of pixels that are quick to blend in again.
 */
#pragma once

#include "render/layer.h"
#include "render/vector/shape.h"

/* In one colour, it holds only how far each pixel is covered, and serves for any other colour. */
struct stamp {
    size_t word_count;
    uint32_t *words;
};

/* Of the part of the shape inside `box`. */
cairo_status_t stamp_init(struct stamp *stamp, const struct shape *shape, box_t box, int density);
void stamp_finish(struct stamp *stamp);

/* `box` has the size, and `paint` is of the kind, that the stamp's words were made for. */
void stamp_apply(const uint32_t *words, const struct paint *paint, struct layer *layer, box_t box);
