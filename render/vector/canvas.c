#include "render/vector/canvas.h"

#include <errno.h>
#include <stdlib.h>

int mask_init(struct mask *mask, box_t box)
{
    size_t stride = ((size_t)box_width(box) + 3) / 4 * 4;
    *mask = (struct mask){box, calloc((size_t)box_height(box), stride), stride};
    return mask->bytes ? 0 : -ENOMEM;
}

void mask_finish(struct mask *mask)
{
    free(mask->bytes);
    mask->bytes = NULL;
}

void canvas_finish(struct canvas *canvas)
{
    gradient_cache_clear(&canvas->gradients);
    raster_finish(&canvas->raster);
}

static int end_drawing(struct canvas *canvas, cairo_t *cairo, const struct paint *paint, box_t box,
                       struct cause *cause)
{
    if (paint->kind != PAINT_SOLID)
        cairo_set_source_rgb(cairo, 0, 0, 0); /* lets go of a rendered gradient */
    screen_note_drawing(canvas->screen, canvas->layer, box);
    cairo_status_t status = cairo_status(cairo);
    if (status == CAIRO_STATUS_SUCCESS)
        return 0;
    return FAIL(cause, status == CAIRO_STATUS_NO_MEMORY ? -ENOMEM : -EDOM, "Cairo: %s",
                cairo_status_to_string(status));
}

int canvas_draw_mask(struct canvas *canvas, const struct mask *mask, const struct paint *paint,
                     struct cause *cause)
{
    box_t box = mask->box;
    if (box_is_empty(box))
        return 0;
    cairo_t *cairo = layer_cairo(canvas->layer);
    if (!cairo)
        return FAIL_NO_MEMORY(cause);
    cairo_surface_t *surface = cairo_image_surface_create_for_data(
        mask->bytes, CAIRO_FORMAT_A8, box_width(box), box_height(box), (int)mask->stride);
    paint_set_source(paint, cairo, box, NULL);
    cairo_mask_surface(cairo, surface, box.x1, box.y1);
    cairo_surface_destroy(surface);
    return end_drawing(canvas, cairo, paint, box, cause);
}

/* How far beyond its path a stroke can go. */
static double pen_reach(const struct pen *pen, const struct path *path)
{
    bool has_joins = path->count > 2;
    double half_widths = has_joins && pen->join == CAIRO_LINE_JOIN_MITER ? MITER_LIMIT : M_SQRT2;
    return pen->width / 2 * half_widths + 0.25;
}

static int draw_with_cairo(struct canvas *canvas, const struct path *path, const struct pen *pen,
                           const struct paint *paint, box_t box, struct cause *cause)
{
    cairo_t *cairo = layer_cairo(canvas->layer);
    if (!cairo)
        return FAIL_NO_MEMORY(cause);
    paint_set_source(paint, cairo, box, pen ? NULL : &canvas->gradients);
    path_to_cairo(path, cairo);
    if (pen) {
        cairo_set_line_width(cairo, pen->width);
        cairo_set_line_cap(cairo, pen->cap);
        cairo_set_line_join(cairo, pen->join);
        cairo_stroke(cairo);
    } else {
        cairo_fill(cairo);
    }
    return end_drawing(canvas, cairo, paint, box, cause);
}

int canvas_begin_path(struct canvas *canvas, const struct path *path, const struct pen *pen,
                      const struct paint *paint, struct cause *cause)
{
    struct bounds bounds = pen ? bounds_grow(path->bounds, pen_reach(pen, path)) : path->bounds;
    box_t box = bounds_to_box(bounds, layer_bounds(canvas->layer));
    if (box_is_empty(box) || (pen && pen->width == 0))
        return 0;
    if (raster_suits_cairo(path, pen, box))
        return draw_with_cairo(canvas, path, pen, paint, box, cause);
    if (raster_init(&canvas->raster, path, pen, box) < 0)
        return FAIL_NO_MEMORY(cause);
    canvas->raster_paint = *paint;
    return canvas_resume(canvas, cause);
}

static int draw_coverage(struct canvas *canvas, struct cause *cause)
{
    struct mask mask;
    if (mask_init(&mask, canvas->raster.coverage.box) < 0)
        return FAIL_NO_MEMORY(cause);
    coverage_to_mask(&canvas->raster.coverage, mask.bytes, mask.stride);
    int result = canvas_draw_mask(canvas, &mask, &canvas->raster_paint, cause);
    mask_finish(&mask);
    return result;
}

int canvas_resume(struct canvas *canvas, struct cause *cause)
{
    int result = raster_step(&canvas->raster);
    if (result == -EINPROGRESS)
        return result;
    if (result == 0)
        result = draw_coverage(canvas, cause);
    else
        cause_set(cause, "the path's outline is over the limit of a billion pixel steps");
    raster_finish(&canvas->raster);
    return result;
}

int canvas_draw_path(struct canvas *canvas, const struct path *path, const struct pen *pen,
                     const struct paint *paint, struct cause *cause)
{
    int result = canvas_begin_path(canvas, path, pen, paint, cause);
    while (result == -EINPROGRESS)
        result = canvas_resume(canvas, cause);
    return result;
}
