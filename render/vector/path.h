/* Lines, cubic curves and elliptical arcs, with the conventions of SVG and the HTML canvas. */
#pragma once

#include "render/vector/segment.h"

#include <cairo.h>

struct path {
    struct segment *segments;
    size_t count, capacity;
    struct point start, current; /* of the last subpath */
    struct bounds bounds;        /* not tight around curves */
};

struct pen {
    double width;
    cairo_line_cap_t cap;
    cairo_line_join_t join;
};

#define MITER_LIMIT 10.0 /* the canvas's, and Cairo's default */

struct corner_radii {
    double top_left, top_right, bottom_left, bottom_right;
};

void path_init(struct path *path);
void path_finish(struct path *path);
void path_clear(struct path *path);

/* The functions that add to a path never allocate: reserve room first. */
int path_reserve(struct path *path, size_t more);
#define PATH_SHAPE_SEGMENTS 10 /* the most that one call adds */

void path_move(struct path *path, struct point to);
void path_line(struct path *path, struct point to);
void path_quadratic(struct path *path, struct point control, struct point to);
void path_cubic(struct path *path, struct point first, struct point second, struct point to);
void path_arc_to(struct path *path, struct point to, struct point radii, double degrees, bool large,
                 bool clockwise);
void path_close(struct path *path);
void path_add_segment(struct path *path, const struct segment *segment); /* the first is a move */

/* Each of these is a subpath of its own. */
void path_ellipse(struct path *path, struct point centre, struct point radii, double start_degrees,
                  double sweep_degrees);
void path_rectangle(struct path *path, struct bounds bounds, struct corner_radii radii);
