/* Two kinds of pixel. The host counts in the module's. A layer holds `density` by `density` of its
 * own for each, so every edge of a host pixel is an edge of a dense one.
 *
 * Coordinates, sizes and damage are in host pixels unless a name or a comment says dense. */
#pragma once

#include "render/box.h"

#define DENSITY_LIMIT 4

static inline box_t box_to_dense(box_t box, int density)
{
    return (box_t){box.x1 * density, box.y1 * density, box.x2 * density, box.y2 * density};
}

/* The host pixels that a dense box touches. No coordinate is negative. */
static inline box_t box_from_dense(box_t dense, int density)
{
    return (box_t){dense.x1 / density, dense.y1 / density, (dense.x2 + density - 1) / density,
                   (dense.y2 + density - 1) / density};
}

static inline size_t area_to_dense(size_t area, int density)
{
    return area * (size_t)density * (size_t)density;
}
