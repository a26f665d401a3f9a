#include "render/vector/paint.h"

#include "render/pixels.h"

#define PIXMAN_RANGE 8000.0 /* its gradients work in 16.16 fixed point */
#define CACHE_MIN_PIXELS (16 * KIB)
#define RAMP_STEPS 1024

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

static void make_ramp(const struct paint *paint, uint32_t ramp[RAMP_STEPS + 1])
{
    for (uint32_t step = 0; step <= RAMP_STEPS; step++) {
        uint32_t argb = 0;
        for (unsigned shift = 0; shift < 32; shift += 8) {
            uint32_t sum = (paint->color >> shift & 0xFF) * (RAMP_STEPS - step) +
                           (paint->end_color >> shift & 0xFF) * step;
            argb |= (sum + RAMP_STEPS / 2) / RAMP_STEPS << shift;
        }
        ramp[step] = pixel_premultiply(argb);
    }
}

static cairo_surface_t *render_gradient(const struct paint *paint, double length, box_t box)
{
    bool opaque = (paint->color & paint->end_color) >= OPAQUE;
    cairo_surface_t *surface = cairo_image_surface_create(
        opaque ? CAIRO_FORMAT_RGB24 : CAIRO_FORMAT_ARGB32, box_width(box), box_height(box));
    uint32_t *pixel = (uint32_t *)(void *)cairo_image_surface_get_data(surface);
    if (!pixel)
        return surface;
    uint32_t ramp[RAMP_STEPS + 1];
    make_ramp(paint, ramp);
    struct point axis = {(paint->to.x - paint->from.x) / length,
                         (paint->to.y - paint->from.y) / length};
    for (int y = box.y1; y < box.y2; y++) {
        for (int x = box.x1; x < box.x2; x++) {
            double dx = x + 0.5 - paint->from.x;
            double dy = y + 0.5 - paint->from.y;
            double along =
                paint->kind == PAINT_LINEAR ? dx * axis.x + dy * axis.y : sqrt(dx * dx + dy * dy);
            *pixel++ = ramp[(int)clamp_real(along / length * RAMP_STEPS + 0.5, 0, RAMP_STEPS)];
        }
    }
    cairo_surface_mark_dirty(surface);
    return surface;
}

static bool same_gradient(const struct paint *a, const struct paint *b)
{
    return a->kind == b->kind && a->color == b->color && a->end_color == b->end_color &&
           a->from.x == b->from.x && a->from.y == b->from.y && a->to.x == b->to.x &&
           a->to.y == b->to.y && a->radius == b->radius;
}

static bool entry_serves(const struct rendered_gradient *entry, const struct paint *paint,
                         box_t box)
{
    return entry->surface && cairo_surface_status(entry->surface) == CAIRO_STATUS_SUCCESS &&
           box_contains(entry->box, box) && same_gradient(&entry->paint, paint);
}

static void set_cached(const struct paint *paint, double length, cairo_t *cairo, box_t box,
                       struct gradient_cache *cache)
{
    struct rendered_gradient *latest = &cache->entries[0];
    if (!entry_serves(latest, paint, box)) {
        struct rendered_gradient older = cache->entries[1];
        cache->entries[1] = *latest;
        *latest = older;
    }
    if (!entry_serves(latest, paint, box)) {
        cairo_surface_destroy(latest->surface);
        *latest = (struct rendered_gradient){*paint, box, render_gradient(paint, length, box)};
    }
    cairo_set_source_surface(cairo, latest->surface, latest->box.x1, latest->box.y1);
}

static bool suits_pixman(const struct paint *paint, double length, box_t box)
{
    struct bounds range = {-PIXMAN_RANGE, -PIXMAN_RANGE, PIXMAN_RANGE, PIXMAN_RANGE};
    return length >= 1 && length <= PIXMAN_RANGE && bounds_contain(range, paint->from) &&
           bounds_contain(range, (struct point){box.x2, box.y2});
}

void paint_set_source(const struct paint *paint, cairo_t *cairo, box_t box,
                      struct gradient_cache *cache)
{
    if (paint->kind == PAINT_SOLID) {
        set_color(cairo, paint->color);
        return;
    }
    double length = paint->kind == PAINT_RADIAL
                        ? paint->radius
                        : hypot(paint->to.x - paint->from.x, paint->to.y - paint->from.y);
    if (length < 1e-9) {
        set_color(cairo, paint->end_color);
    } else if (cache && box_area(box) >= CACHE_MIN_PIXELS) {
        set_cached(paint, length, cairo, box, cache);
    } else if (suits_pixman(paint, length, box)) {
        set_cairo_gradient(paint, cairo);
    } else {
        cairo_surface_t *surface = render_gradient(paint, length, box);
        cairo_set_source_surface(cairo, surface, box.x1, box.y1);
        cairo_surface_destroy(surface);
    }
}

void gradient_cache_clear(struct gradient_cache *cache)
{
    for (size_t i = 0; i < ARRAY_LENGTH(cache->entries); i++)
        cairo_surface_destroy(cache->entries[i].surface);
    *cache = (struct gradient_cache){0};
}
