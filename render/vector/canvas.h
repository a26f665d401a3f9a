/* Paints shapes and masks on one layer of a screen, and records the damage. What would take long is
 * not painted at once but queued, for canvas_resume() to paint a step at a time. */
#pragma once

#include "base/cause.h"
#include "render/screen.h"
#include "render/vector/mask.h"
#include "render/vector/paint.h"
#include "render/vector/raster.h"

#define CANVAS_QUEUE_LENGTH 4 /* a button's face, two trimmings and label */
#define CANVAS_SHAPE_SEGMENTS ((size_t)2 * PATH_SHAPE_SEGMENTS)

/* One application of paint, through a path or else a mask. */
struct coat {
    struct paint paint;
    box_t box; /* what is left to paint */
    struct mask mask;
    struct path path;
    struct pen pen; /* of width 0 for a fill */
    bool needs_raster;
};

struct canvas {
    struct screen *screen;
    struct layer *layer;
    struct gradient_cache gradients;
    struct coat queue[CANVAS_QUEUE_LENGTH];
    struct segment shapes[CANVAS_QUEUE_LENGTH][CANVAS_SHAPE_SEGMENTS]; /* of the queued coats */
    size_t queued, painted;
    struct raster raster; /* of the coat at hand */
};

void canvas_finish(struct canvas *canvas);

/* Strokes the path with the pen, or fills it if `pen` is NULL. A path of more than
 * CANVAS_SHAPE_SEGMENTS must stay as it is while the canvas is busy. */
int canvas_draw_path(struct canvas *canvas, const struct path *path, const struct pen *pen,
                     const struct paint *paint, struct cause *cause);

/* A shortcut for canvas_draw_path(). Returns false, having drawn nothing, where it does not apply.
 */
bool canvas_draw_circle(struct canvas *canvas, struct point centre, double radius,
                        const struct pen *pen, const struct paint *paint);

/* Takes over the mask's bytes. */
int canvas_draw_mask(struct canvas *canvas, struct mask *mask, const struct paint *paint,
                     struct cause *cause);

/* Returns -EINPROGRESS while the canvas is still busy. After an error the queue is empty. */
int canvas_resume(struct canvas *canvas, struct cause *cause);

static inline bool canvas_is_busy(const struct canvas *canvas)
{
    return canvas->queued > 0;
}
