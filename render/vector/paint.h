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

static inline struct paint paint_solid(uint32_t argb)
{
    return (struct paint){.kind = PAINT_SOLID, .color = argb};
}

static inline bool paint_is_invisible(const struct paint *paint)
{
    return paint->color >> 24 == 0 && (paint->kind == PAINT_SOLID || paint->end_color >> 24 == 0);
}

uint32_t paint_color_at(const struct paint *paint, struct point point); /* not premultiplied */

/* Whether it is a gradient that Cairo cannot take for one colour. */
bool paint_varies(const struct paint *paint);

/* Sets the source of a context of dense pixels, for drawing inside `box`. Failures show in the
 * context's status. */
void paint_set_source(const struct paint *paint, cairo_t *cairo, box_t box, int density);

/* After drawing: a gradient's source can be as large as the box. */
void paint_release_source(const struct paint *paint, cairo_t *cairo);
