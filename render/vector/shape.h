/* A path with its pen and paint, and how Cairo draws one. */
#pragma once

#include "render/vector/paint.h"
#include "render/vector/path.h"

struct shape {
    struct path path;
    struct pen pen; /* of width 0 for a fill */
    struct paint paint;
};

static inline bool shape_is_fill(const struct shape *shape)
{
    return shape->pen.width == 0;
}

/* How far the ink can lie beyond the path. */
double shape_reach(const struct shape *shape);

/* Draws on a context of dense pixels, which the caller has clipped to `box` unless the shape lies
 * inside it. */
cairo_status_t shape_draw(const struct shape *shape, cairo_t *cairo, box_t box, int density);

/* The same onto bare pixels that hold just `box`. With CAIRO_FORMAT_A8 it adds the coverage. */
cairo_status_t shape_draw_on_pixels(const struct shape *shape, void *pixels, size_t stride,
                                    cairo_format_t format, box_t box, int density);
