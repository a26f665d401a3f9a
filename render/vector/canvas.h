/* Paints shapes and masks on one layer of a screen, and records the damage. */
#pragma once

#include "protocol/cause.h"
#include "render/screen.h"
#include "render/vector/paint.h"
#include "render/vector/raster.h"

/* How much of each pixel in a box is covered, one byte each. */
struct mask {
    box_t box;
    uint8_t *bytes;
    size_t stride;
};

int mask_init(struct mask *mask, box_t box);
void mask_finish(struct mask *mask);

struct canvas {
    struct screen *screen;
    struct layer *layer;
    struct gradient_cache gradients;
    struct raster raster; /* of an unfinished path */
    struct paint raster_paint;
};

void canvas_finish(struct canvas *canvas);

/* Strokes the path with the pen, or fills it if `pen` is NULL. After -EINPROGRESS nothing is drawn
 * yet: leave the canvas and the path alone, and call canvas_resume() until it says otherwise. */
int canvas_begin_path(struct canvas *canvas, const struct path *path, const struct pen *pen,
                      const struct paint *paint, struct cause *cause);
int canvas_resume(struct canvas *canvas, struct cause *cause);

/* The same in one go, for paths of a few segments. */
int canvas_draw_path(struct canvas *canvas, const struct path *path, const struct pen *pen,
                     const struct paint *paint, struct cause *cause);

int canvas_draw_mask(struct canvas *canvas, const struct mask *mask, const struct paint *paint,
                     struct cause *cause);
