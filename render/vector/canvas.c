#include "render/vector/canvas.h"

#include "render/memory.h"
#include "render/pixels.h"

#include <assert.h>
#include <errno.h>
#include <string.h>

/* Dense pixels drawn in one step. The smaller is more than the largest model's screen. */
#define BAND_PIXELS (512 * KIB)
#define ONE_COLOR_BAND_PIXELS (4 * MIB)

static void empty_queue(struct canvas *canvas)
{
    while (canvas->queued > 0)
        mask_finish(&canvas->queue[--canvas->queued].mask);
    canvas->drawn = 0;
}

void canvas_finish(struct canvas *canvas)
{
    empty_queue(canvas);
    cache_clear(&canvas->stamps);
}

void canvas_note_drawing(struct canvas *canvas, box_t box)
{
    canvas->ink = box_union(canvas->ink, box);
    canvas->layer->has_plain_ink = true;
    layer_forget_marks(canvas->layer, box);
    canvas->has_drawn_outside |= box_is_empty(box);
    screen_note_drawing(canvas->screen, canvas->layer, box);
}

static void tint_through_mask(const struct drawing *drawing, struct layer *layer, box_t band)
{
    const struct mask *mask = &drawing->mask;
    box_t dense = box_intersect(mask->box, box_to_dense(band, layer->density));
    uint32_t color = pixel_premultiply(drawing->shape.paint.color);
    for (int y = dense.y1; y < dense.y2; y++)
        row_tint_covered(layer_dense_pixel(layer, dense.x1, y), color, mask_byte(mask, dense.x1, y),
                         (size_t)box_width(dense));
}

static cairo_status_t draw_through_mask(const struct drawing *drawing, cairo_t *cairo, box_t band,
                                        int density)
{
    const struct mask *mask = &drawing->mask;
    box_t dense = box_intersect(mask->box, box_to_dense(band, density));
    if (!memory_is_available(
            workload_cairo_memory(&(struct path){0}, &(struct pen){0}, band, density)))
        return CAIRO_STATUS_NO_MEMORY;
    cairo_surface_t *surface =
        cairo_image_surface_create_for_data(mask_byte(mask, dense.x1, dense.y1), CAIRO_FORMAT_A8,
                                            box_width(dense), box_height(dense), (int)mask->stride);
    paint_set_source(&drawing->shape.paint, cairo, band, density);
    cairo_mask_surface(cairo, surface, dense.x1, dense.y1);
    paint_release_source(&drawing->shape.paint, cairo);
    cairo_surface_destroy(surface);
    return cairo_status(cairo);
}

static cairo_status_t draw_clipped(const struct shape *shape, cairo_t *cairo, box_t band,
                                   int density)
{
    box_t dense = box_to_dense(band, density);
    cairo_rectangle(cairo, dense.x1, dense.y1, box_width(dense), box_height(dense));
    cairo_clip(cairo);
    cairo_status_t status = shape_draw(shape, cairo, band, density);
    cairo_reset_clip(cairo);
    return status;
}

static cairo_status_t draw_band(struct canvas *canvas, const struct drawing *drawing, box_t band)
{
    struct layer *layer = canvas->layer;
    canvas_note_drawing(canvas, band);
    if (drawing->method == DRAW_STAMPED)
        return stamp_cache_draw(&canvas->stamps, &drawing->shape, layer, band);
    if (drawing->method != DRAW_DIRECTLY && drawing->shape.paint.kind == PAINT_SOLID) {
        tint_through_mask(drawing, layer, band);
        return CAIRO_STATUS_SUCCESS;
    }
    cairo_t *cairo = layer_cairo(layer);
    if (!cairo)
        return CAIRO_STATUS_NO_MEMORY;
    if (drawing->method != DRAW_DIRECTLY)
        return draw_through_mask(drawing, cairo, band, layer->density);
    return canvas_is_busy(canvas) ? draw_clipped(&drawing->shape, cairo, band, layer->density)
                                  : shape_draw(&drawing->shape, cairo, band, layer->density);
}

static int result_of(cairo_status_t status, struct cause *cause)
{
    if (status == CAIRO_STATUS_NO_MEMORY)
        return FAIL_NO_MEMORY(cause);
    return status ? FAIL(cause, -EDOM, "Cairo: %s", cairo_status_to_string(status)) : 0;
}

static int draw_or_queue(struct canvas *canvas, struct drawing *drawing, struct cause *cause)
{
    bool is_cheap = drawing->method != DRAW_STAMPED && drawing->shape.paint.kind == PAINT_SOLID;
    size_t row_pixels = area_to_dense((size_t)box_width(drawing->box), canvas->layer->density);
    size_t rows = (is_cheap ? ONE_COLOR_BAND_PIXELS : BAND_PIXELS) / row_pixels;
    drawing->band_rows = clamp_int((int)rows, 1, drawing->band_rows);
    if (!canvas_is_busy(canvas) && drawing->method != DRAW_IN_PIECES &&
        drawing->band_rows == box_height(drawing->box)) {
        int result = result_of(draw_band(canvas, drawing, drawing->box), cause);
        mask_finish(&drawing->mask);
        return result;
    }
    assert(canvas->queued < CANVAS_QUEUE_LENGTH);
    struct path *path = &drawing->shape.path;
    if (path->count > 0 && path->count <= CANVAS_SHAPE_SEGMENTS)
        path->segments = memcpy(canvas->segments[canvas->queued], path->segments,
                                path->count * sizeof *path->segments);
    canvas->queue[canvas->queued++] = *drawing;
    return 0;
}

int canvas_draw_mask(struct canvas *canvas, struct mask *mask, const struct paint *paint,
                     struct cause *cause)
{
    box_t box = box_from_dense(mask->box, canvas->layer->density);
    struct drawing drawing = {DRAW_THROUGH_MASK, {.paint = *paint}, *mask, box, box_height(box), 0};
    canvas->has_drawn_outside |= mask->is_clipped_away;
    mask->bytes = NULL;
    return drawing.mask.bytes ? draw_or_queue(canvas, &drawing, cause) : 0;
}

int canvas_draw_path(struct canvas *canvas, const struct path *path, const struct pen *pen,
                     const struct paint *paint, struct cause *cause)
{
    struct drawing drawing = {.shape = {*path, pen ? *pen : (struct pen){0}, *paint}};
    const struct shape *shape = &drawing.shape;
    struct bounds ink = bounds_grow(path->bounds, shape_reach(shape));
    drawing.box = bounds_to_box(ink, layer_bounds(canvas->layer));
    canvas->has_drawn_outside |= box_is_empty(drawing.box) && ink.x1 < ink.x2 && ink.y1 < ink.y2;
    if (box_is_empty(drawing.box) || (pen && pen->width == 0))
        return 0;
    struct work_plan plan;
    int result = workload_plan(&plan, path, &shape->pen, drawing.box, cause);
    if (result < 0)
        return result;
    drawing.band_rows = plan.band_rows;
    if (plan.in_pieces)
        drawing.method = DRAW_IN_PIECES;
    else if (stamp_cache_takes(shape))
        drawing.method = DRAW_STAMPED;
    return draw_or_queue(canvas, &drawing, cause);
}

/* The pieces meet in a mask, so that translucent paint is not applied twice where they overlap. */
static cairo_status_t cover_next_piece(struct drawing *drawing, box_t band, int density)
{
    if (!drawing->mask.bytes && mask_init(&drawing->mask, box_to_dense(band, density)) < 0)
        return CAIRO_STATUS_NO_MEMORY;
    struct shape piece = drawing->shape;
    piece.path =
        workload_next_piece(&drawing->shape.path, &piece.pen, band, &drawing->next_segment);
    return shape_draw_on_pixels(&piece, drawing->mask.bytes, drawing->mask.stride, CAIRO_FORMAT_A8,
                                band, density);
}

static cairo_status_t draw_a_step(struct canvas *canvas, struct drawing *drawing)
{
    box_t band = drawing->box;
    band.y2 = min_int(band.y1 + drawing->band_rows, band.y2);
    if (drawing->method == DRAW_IN_PIECES && drawing->next_segment < drawing->shape.path.count)
        return cover_next_piece(drawing, band, canvas->layer->density);
    cairo_status_t status = draw_band(canvas, drawing, band);
    drawing->box.y1 = band.y2;
    if (drawing->method == DRAW_IN_PIECES) {
        mask_finish(&drawing->mask);
        drawing->next_segment = 0;
    }
    return status;
}

int canvas_resume(struct canvas *canvas, struct cause *cause)
{
    struct drawing *drawing = &canvas->queue[canvas->drawn];
    int result = result_of(draw_a_step(canvas, drawing), cause);
    if (box_is_empty(drawing->box))
        canvas->drawn++;
    if (result == 0 && canvas->drawn < canvas->queued)
        return -EINPROGRESS;
    empty_queue(canvas);
    return result;
}
