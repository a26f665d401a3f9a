/* Fills or strokes what Cairo cannot: its coordinates wrap beyond 24 bits, and its time grows with
 * the square of a path's crossings. This works in doubles, in linear time, and a slice at a time.
 */
#pragma once

#include "render/vector/stroker.h"

struct raster {
    const struct path *path;
    size_t next; /* segment */
    bool stroking;
    struct point start, current;
    struct coverage coverage;
    struct stroker stroker;
};

/* Whether Cairo draws this right and promptly. `pen` is NULL for a fill. */
bool raster_suits_cairo(const struct path *path, const struct pen *pen, box_t box);

/* More bytes than Cairo allocates to draw a path that suits it. */
size_t raster_cairo_memory(const struct path *path, const struct pen *pen, box_t box);

/* The path must stay as it is until raster_finish(). */
int raster_init(struct raster *raster, const struct path *path, const struct pen *pen, box_t box);
void raster_finish(struct raster *raster);

/* Does a few milliseconds of work. Returns 0 once the coverage is complete, -EINPROGRESS before
 * that, and -E2BIG if the whole path would take too long. */
int raster_step(struct raster *raster);
