#include "render/vector/paint.h"

#include "render/density.h"
#include "render/pixels.h"

#define PIXMAN_RANGE 8000.0 /* its gradients work in 16.16 fixed point */
#define SHORTEST_GRADIENT 1e-9

static double channel(uint32_t argb, unsigned shift)
{
    return (argb >> shift & 0xFF) / 255.0;
}

static void set_color(cairo_t *cairo, uint32_t argb)
{
    cairo_set_source_rgba(cairo, channel(argb, 16), channel(argb, 8), channel(argb, 0),
                          channel(argb, 24));
}

static void add_stop(cairo_pattern_t *pattern, double offset, uint32_t argb)
{
    cairo_pattern_add_color_stop_rgba(pattern, offset, channel(argb, 16), channel(argb, 8),
                                      channel(argb, 0), channel(argb, 24));
}

static void set_cairo_gradient(const struct paint *paint, cairo_t *cairo)
{
    struct point from = paint->from;
    cairo_pattern_t *pattern =
        paint->kind == PAINT_LINEAR
            ? cairo_pattern_create_linear(from.x, from.y, paint->to.x, paint->to.y)
            : cairo_pattern_create_radial(from.x, from.y, 0, from.x, from.y, paint->radius);
    add_stop(pattern, 0, paint->color);
    add_stop(pattern, 1, paint->end_color);
    cairo_set_source(cairo, pattern);
    cairo_pattern_destroy(pattern);
}

static uint32_t gradient_at(const struct paint *paint, double length, struct point point)
{
    double dx = point.x - paint->from.x;
    double dy = point.y - paint->from.y;
    struct point axis = {(paint->to.x - paint->from.x) / length,
                         (paint->to.y - paint->from.y) / length};
    double along =
        paint->kind == PAINT_LINEAR ? dx * axis.x + dy * axis.y : sqrt(dx * dx + dy * dy);
    double fraction = clamp_real(along / length, 0, 1);
    uint32_t argb = 0;
    for (unsigned shift = 0; shift < 32; shift += 8) {
        double level = channel(paint->color, shift) * (1 - fraction) +
                       channel(paint->end_color, shift) * fraction;
        argb |= (uint32_t)(level * 255 + 0.5) << shift;
    }
    return argb;
}

/* For a gradient that is too far off, too long or too short for pixman. */
static void set_computed_gradient(const struct paint *paint, double length, cairo_t *cairo,
                                  box_t box)
{
    cairo_surface_t *surface =
        cairo_image_surface_create(CAIRO_FORMAT_ARGB32, box_width(box), box_height(box));
    uint32_t *pixel = (uint32_t *)(void *)cairo_image_surface_get_data(surface);
    for (int y = box.y1; pixel && y < box.y2; y++)
        for (int x = box.x1; x < box.x2; x++)
            *pixel++ =
                pixel_premultiply(gradient_at(paint, length, (struct point){x + 0.5, y + 0.5}));
    cairo_surface_mark_dirty(surface);
    cairo_set_source_surface(cairo, surface, box.x1, box.y1);
    cairo_surface_destroy(surface);
}

static bool suits_pixman(const struct paint *paint, double length, box_t box)
{
    struct bounds range = {-PIXMAN_RANGE, -PIXMAN_RANGE, PIXMAN_RANGE, PIXMAN_RANGE};
    return length >= 1 && length <= PIXMAN_RANGE && bounds_contain(range, paint->from) &&
           bounds_contain(range, (struct point){box.x2, box.y2});
}

static struct paint paint_to_dense(struct paint paint, int density)
{
    paint.from = (struct point){paint.from.x * density, paint.from.y * density};
    paint.to = (struct point){paint.to.x * density, paint.to.y * density};
    paint.radius *= density;
    return paint;
}

static double length_of(const struct paint *gradient)
{
    return gradient->kind == PAINT_RADIAL
               ? gradient->radius
               : hypot(gradient->to.x - gradient->from.x, gradient->to.y - gradient->from.y);
}

uint32_t paint_color_at(const struct paint *paint, struct point point)
{
    if (paint->kind == PAINT_SOLID)
        return paint->color;
    double length = length_of(paint);
    return length < SHORTEST_GRADIENT ? paint->end_color : gradient_at(paint, length, point);
}

bool paint_varies(const struct paint *paint)
{
    return paint->kind != PAINT_SOLID && paint->color != paint->end_color && length_of(paint) >= 1;
}

void paint_set_source(const struct paint *paint, cairo_t *cairo, box_t box, int density)
{
    if (paint->kind == PAINT_SOLID) {
        set_color(cairo, paint->color);
        return;
    }
    struct paint dense = paint_to_dense(*paint, density);
    double length = length_of(&dense);
    if (length < SHORTEST_GRADIENT)
        set_color(cairo, dense.end_color);
    else if (suits_pixman(&dense, length, box_to_dense(box, density)))
        set_cairo_gradient(&dense, cairo);
    else
        set_computed_gradient(&dense, length, cairo, box_to_dense(box, density));
}

void paint_release_source(const struct paint *paint, cairo_t *cairo)
{
    if (paint->kind != PAINT_SOLID)
        cairo_set_source_rgb(cairo, 0, 0, 0);
}
