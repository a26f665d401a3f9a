/* What a path will cost Cairo, whose time grows with the edges in each row and with their
 * crossings. Time is estimated in host pixels, so the same paths are refused at every density. */
#pragma once

#include "base/cause.h"
#include "render/vector/path.h"

#define PEN_WIDTH_LIMIT 4096

/* How to draw a path so that no call into Cairo takes long. */
struct work_plan {
    int band_rows;  /* at most so many at a time */
    bool in_pieces; /* a stroke, of which workload_next_piece() gives a part at a time */
};

/* For drawing inside `box`. A pen of width 0 fills. Over a limit it returns -E2BIG. */
int workload_plan(struct work_plan *plan, const struct path *path, const struct pen *pen, box_t box,
                  struct cause *cause);

/* The segments from `*next` on that one call can stroke. It moves `*next` on, to the path's count
 * after the last piece. Pieces share a segment, so that no join is lost. */
struct path workload_next_piece(const struct path *path, const struct pen *pen, box_t box,
                                size_t *next);

/* More bytes than Cairo allocates to draw it. */
size_t workload_cairo_memory(const struct path *path, const struct pen *pen, box_t box,
                             int density);
