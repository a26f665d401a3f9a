#include "render/vector/shape.h"

#include "render/density.h"
#include "render/memory.h"
#include "render/vector/clip.h"
#include "render/vector/workload.h"

double shape_reach(const struct shape *shape)
{
    if (shape_is_fill(shape))
        return 0;
    bool has_miters = shape->path.count > 2 && shape->pen.join == CAIRO_LINE_JOIN_MITER;
    return shape->pen.width / 2 * (has_miters ? MITER_LIMIT : M_SQRT2) + 0.25;
}

cairo_status_t shape_draw(const struct shape *shape, cairo_t *cairo, box_t box, int density)
{
    if (!memory_is_available(workload_cairo_memory(&shape->path, &shape->pen, box, density)))
        return CAIRO_STATUS_NO_MEMORY;
    struct bounds visible = bounds_grow(bounds_of_box(box), shape_reach(shape) + 1);
    paint_set_source(&shape->paint, cairo, box, density);
    clip_path_to_cairo(&shape->path, shape_is_fill(shape), visible, density, cairo);
    if (shape_is_fill(shape)) {
        cairo_fill(cairo);
    } else {
        cairo_set_line_width(cairo, shape->pen.width * density);
        cairo_set_line_cap(cairo, shape->pen.cap);
        cairo_set_line_join(cairo, shape->pen.join);
        cairo_stroke(cairo);
    }
    paint_release_source(&shape->paint, cairo);
    return cairo_status(cairo);
}

cairo_status_t shape_draw_on_pixels(const struct shape *shape, void *pixels, size_t stride,
                                    cairo_format_t format, box_t box, int density)
{
    box_t dense = box_to_dense(box, density);
    cairo_surface_t *surface = cairo_image_surface_create_for_data(pixels, format, box_width(dense),
                                                                   box_height(dense), (int)stride);
    cairo_t *cairo = cairo_create(surface);
    struct shape drawn = *shape;
    if (format == CAIRO_FORMAT_A8)
        drawn.paint = paint_solid(0xFFFFFFFF);
    cairo_translate(cairo, -dense.x1, -dense.y1);
    cairo_status_t status = shape_draw(&drawn, cairo, box, density);
    cairo_destroy(cairo);
    cairo_surface_destroy(surface);
    return status;
}
