/* A colour or a two-colour gradient, as Cairo's source. */
#pragma once

#include "render/vector/geometry.h"

#include <cairo.h>
#include <stdint.h>

enum paint_kind { PAINT_SOLID, PAINT_LINEAR, PAINT_RADIAL };

struct paint {
    enum paint_kind kind;
    uint32_t color, end_color; /* ARGB, not premultiplied; alpha FF is opaque */
    struct point from, to;     /* a radial gradient's centre is `from` */
    double radius;
};

/* Large gradients are slow in pixman, and hosts draw the same ones again as backgrounds. */
struct gradient_cache {
    struct rendered_gradient {
        struct paint paint;
        box_t box;
        cairo_surface_t *surface;
    } entries[2]; /* most recent first */
};

static inline struct paint paint_solid(uint32_t argb)
{
    return (struct paint){.kind = PAINT_SOLID, .color = argb};
}

/* Sets the source for drawing inside `box`. Pass a cache when most of the box will be painted.
 * Failures show in the context's status. */
void paint_set_source(const struct paint *paint, cairo_t *cairo, box_t box,
                      struct gradient_cache *cache);

void gradient_cache_clear(struct gradient_cache *cache);
