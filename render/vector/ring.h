/* Circles in one colour, straight from each pixel's distance to the centre. Cairo flattens and scan
 * converts them, which takes several times as long. */
#pragma once

#include "render/layer.h"
#include "render/vector/geometry.h"

struct ring {
    struct point centre;
    double inner, outer; /* radii; `inner` is 0 for a disc */
};

/* Tiny circles curve too much within a pixel, and huge ones lose precision. */
bool ring_can_be_painted(struct ring ring);

/* Blends a premultiplied colour into the part of the layer inside `box`. */
void ring_paint(struct ring ring, uint32_t color, struct layer *layer, box_t box);
