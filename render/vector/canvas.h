/* Draws shapes and masks on one layer of a screen, and records the damage. What would take long is
 * not drawn at once but queued, for canvas_resume() to draw a step at a time. */
#pragma once

#include "render/screen.h"
#include "render/vector/mask.h"
#include "render/vector/stamp_cache.h"
#include "render/vector/workload.h"

#define CANVAS_QUEUE_LENGTH 5 /* a button's face, shine, border, label and the label's plate */
#define CANVAS_SHAPE_SEGMENTS STAMP_SEGMENT_LIMIT

enum drawing_method { DRAW_DIRECTLY, DRAW_STAMPED, DRAW_IN_PIECES, DRAW_THROUGH_MASK };

struct drawing {
    enum drawing_method method;
    struct shape shape; /* through a mask, only its paint counts */
    struct mask mask;   /* dense. In pieces: what they have covered of the band at hand */
    box_t box;          /* what is left to draw */
    int band_rows;
    size_t next_segment; /* in pieces */
};

struct canvas {
    struct screen *screen;
    struct layer *layer;
    struct cache stamps;
    struct drawing queue[CANVAS_QUEUE_LENGTH];
    struct segment segments[CANVAS_QUEUE_LENGTH][CANVAS_SHAPE_SEGMENTS]; /* of the queued paths */
    size_t queued, drawn;
    /* Since the canvas's user cleared these. */
    box_t ink;              /* around all that was drawn on the layer */
    bool has_drawn_outside; /* of the layer */
};

void canvas_finish(struct canvas *canvas);

/* For what is drawn without the canvas. `box` is the part of it that is on the layer. */
void canvas_note_drawing(struct canvas *canvas, box_t box);

/* Strokes the path with the pen, or fills it if `pen` is NULL. A path of more than
 * CANVAS_SHAPE_SEGMENTS must stay as it is while the canvas is busy. */
int canvas_draw_path(struct canvas *canvas, const struct path *path, const struct pen *pen,
                     const struct paint *paint, struct cause *cause);

/* Takes over the bytes of a mask of dense pixels. */
int canvas_draw_mask(struct canvas *canvas, struct mask *mask, const struct paint *paint,
                     struct cause *cause);

/* Returns -EINPROGRESS while the canvas is still busy. After an error the queue is empty. */
int canvas_resume(struct canvas *canvas, struct cause *cause);

static inline bool canvas_is_busy(const struct canvas *canvas)
{
    return canvas->queued > 0;
}
