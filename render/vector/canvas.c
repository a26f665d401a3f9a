#include "render/vector/canvas.h"

#include "render/memory.h"
#include "render/pixels.h"
#include "render/vector/ring.h"

#include <assert.h>
#include <errno.h>
#include <string.h>

#define BAND_PIXELS MIB /* painted in one step; more than the largest model's screen */

static void empty_queue(struct canvas *canvas)
{
    while (canvas->queued > 0)
        mask_finish(&canvas->queue[--canvas->queued].mask);
    canvas->painted = 0;
    raster_finish(&canvas->raster);
}

void canvas_finish(struct canvas *canvas)
{
    empty_queue(canvas);
    gradient_cache_clear(&canvas->gradients);
}

static const struct pen *pen_of(const struct coat *coat)
{
    return coat->pen.width > 0 ? &coat->pen : NULL;
}

static void paint_mask(cairo_t *cairo, const struct coat *coat)
{
    box_t box = coat->box;
    cairo_surface_t *surface = cairo_image_surface_create_for_data(
        mask_byte(&coat->mask, box.x1, box.y1), CAIRO_FORMAT_A8, box_width(box), box_height(box),
        (int)coat->mask.stride);
    cairo_mask_surface(cairo, surface, box.x1, box.y1);
    cairo_surface_destroy(surface);
}

static void paint_path(cairo_t *cairo, const struct coat *coat)
{
    const struct pen *pen = pen_of(coat);
    path_to_cairo(&coat->path, cairo);
    if (pen) {
        cairo_set_line_width(cairo, pen->width);
        cairo_set_line_cap(cairo, pen->cap);
        cairo_set_line_join(cairo, pen->join);
        cairo_stroke(cairo);
    } else {
        cairo_fill(cairo);
    }
}

static cairo_status_t paint_with_source(cairo_t *cairo, const struct coat *coat, bool is_band)
{
    box_t box = coat->box;
    const struct path *path = coat->mask.bytes ? &(struct path){0} : &coat->path;
    if (!memory_is_available(raster_cairo_memory(path, pen_of(coat), box)))
        return CAIRO_STATUS_NO_MEMORY;
    if (is_band) {
        cairo_rectangle(cairo, box.x1, box.y1, box_width(box), box_height(box));
        cairo_clip(cairo);
    }
    if (coat->mask.bytes)
        paint_mask(cairo, coat);
    else
        paint_path(cairo, coat);
    if (is_band)
        cairo_reset_clip(cairo);
    return cairo_status(cairo);
}

static int paint_coat(struct canvas *canvas, const struct coat *coat, bool is_band,
                      struct cause *cause)
{
    cairo_t *cairo = layer_cairo(canvas->layer);
    if (!cairo)
        return FAIL_NO_MEMORY(cause);
    bool is_fill = coat->path.count > 0 && !pen_of(coat);
    paint_set_source(&coat->paint, cairo, coat->box, is_fill ? &canvas->gradients : NULL);
    cairo_status_t status = paint_with_source(cairo, coat, is_band);
    if (coat->paint.kind != PAINT_SOLID)
        cairo_set_source_rgb(cairo, 0, 0, 0); /* lets go of a rendered gradient */
    screen_note_drawing(canvas->screen, canvas->layer, coat->box);
    if (status == CAIRO_STATUS_NO_MEMORY)
        return FAIL_NO_MEMORY(cause);
    return status ? FAIL(cause, -EDOM, "Cairo: %s", cairo_status_to_string(status)) : 0;
}

static int paint_or_queue(struct canvas *canvas, struct coat *coat, struct cause *cause)
{
    if (!canvas_is_busy(canvas) && !coat->needs_raster && box_area(coat->box) <= BAND_PIXELS) {
        int result = box_is_empty(coat->box) ? 0 : paint_coat(canvas, coat, false, cause);
        mask_finish(&coat->mask);
        return result;
    }
    assert(canvas->queued < CANVAS_QUEUE_LENGTH);
    struct path *path = &coat->path;
    if (path->count > 0 && path->count <= CANVAS_SHAPE_SEGMENTS)
        path->segments = memcpy(canvas->shapes[canvas->queued], path->segments,
                                path->count * sizeof *path->segments);
    canvas->queue[canvas->queued++] = *coat;
    return 0;
}

int canvas_draw_mask(struct canvas *canvas, struct mask *mask, const struct paint *paint,
                     struct cause *cause)
{
    struct coat coat = {.paint = *paint, .box = mask->box, .mask = *mask};
    mask->bytes = NULL;
    return coat.mask.bytes ? paint_or_queue(canvas, &coat, cause) : 0;
}

/* How far beyond its path a stroke can go. */
static double pen_reach(const struct pen *pen, const struct path *path)
{
    bool has_joins = path->count > 2;
    double half_widths = has_joins && pen->join == CAIRO_LINE_JOIN_MITER ? MITER_LIMIT : M_SQRT2;
    return pen->width / 2 * half_widths + 0.25;
}

int canvas_draw_path(struct canvas *canvas, const struct path *path, const struct pen *pen,
                     const struct paint *paint, struct cause *cause)
{
    struct bounds bounds = pen ? bounds_grow(path->bounds, pen_reach(pen, path)) : path->bounds;
    box_t box = bounds_to_box(bounds, layer_bounds(canvas->layer));
    if (box_is_empty(box) || (pen && pen->width == 0))
        return 0;
    struct coat coat = {
        .paint = *paint,
        .box = box,
        .path = *path,
        .pen = pen ? *pen : (struct pen){0},
        .needs_raster = !raster_suits_cairo(path, pen, box),
    };
    return paint_or_queue(canvas, &coat, cause);
}

bool canvas_draw_circle(struct canvas *canvas, struct point centre, double radius,
                        const struct pen *pen, const struct paint *paint)
{
    struct ring ring = {centre, pen ? radius - pen->width / 2 : 0,
                        pen ? radius + pen->width / 2 : radius};
    box_t box = bounds_to_box(bounds_grow(bounds_between(centre, centre), ring.outer),
                              layer_bounds(canvas->layer));
    if (paint->kind != PAINT_SOLID || !ring_can_be_painted(ring) || box_area(box) > BAND_PIXELS)
        return false;
    if (!box_is_empty(box))
        ring_paint(ring, pixel_premultiply(paint->color), canvas->layer, box);
    screen_note_drawing(canvas->screen, canvas->layer, box);
    return true;
}

/* Returns 0 once the coat's coverage is complete. */
static int rasterize(struct canvas *canvas, const struct coat *coat, struct cause *cause)
{
    struct raster *raster = &canvas->raster;
    if (!raster->coverage.cells && raster_init(raster, &coat->path, pen_of(coat), coat->box) < 0)
        return FAIL_NO_MEMORY(cause);
    int result = raster_step(raster);
    if (result == -E2BIG)
        cause_set(cause, "the path's outline is over the limit of a billion pixel steps");
    return result;
}

static int paint_next_band(struct canvas *canvas, struct coat *coat, struct cause *cause)
{
    struct coat band = *coat;
    int rows = (int)(BAND_PIXELS / (size_t)box_width(coat->box));
    coat->box.y1 = band.box.y2 = min_int(coat->box.y1 + rows, coat->box.y2);
    if (!coat->needs_raster)
        return paint_coat(canvas, &band, true, cause);
    if (mask_init(&band.mask, band.box) < 0)
        return FAIL_NO_MEMORY(cause);
    coverage_to_mask(&canvas->raster.coverage, &band.mask);
    int result = paint_coat(canvas, &band, true, cause);
    mask_finish(&band.mask);
    return result;
}

int canvas_resume(struct canvas *canvas, struct cause *cause)
{
    struct coat *coat = &canvas->queue[canvas->painted];
    int result = coat->needs_raster ? rasterize(canvas, coat, cause) : 0;
    if (result == 0)
        result = paint_next_band(canvas, coat, cause);
    if (result == 0 && box_is_empty(coat->box)) {
        raster_finish(&canvas->raster);
        canvas->painted++;
    }
    if (result == -EINPROGRESS || (result == 0 && canvas->painted < canvas->queued))
        return -EINPROGRESS;
    empty_queue(canvas);
    return result;
}
