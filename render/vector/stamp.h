/* What Cairo drew for a shape on a blank sheet, as runs of pixels that are quick to blend in again.
 */
#pragma once

#include "render/layer.h"
#include "render/vector/shape.h"

struct stamp {
    int dense_height;
    bool is_coverage; /* for a shape in one colour, so that it serves for any other */
    size_t word_count;
    uint32_t *words;
};

/* Of the part of the shape inside `box`. */
cairo_status_t stamp_init(struct stamp *stamp, const struct shape *shape, box_t box, int density);
void stamp_finish(struct stamp *stamp);

/* `box` has the size that the stamp was made for. `color` is premultiplied, and only for coverage.
 */
void stamp_apply(const struct stamp *stamp, uint32_t color, struct layer *layer, box_t box);
