/* One step of a path. It begins where the one before it ends. */
#pragma once

#include "render/vector/geometry.h"

/* The point at angle t is centre + u cos t + v sin t. */
struct arc {
    struct point centre, u, v;
    double start, sweep; /* radians */
};

enum segment_kind { SEGMENT_MOVE, SEGMENT_LINE, SEGMENT_CURVE, SEGMENT_ARC, SEGMENT_CLOSE };

struct segment {
    enum segment_kind kind;
    struct point to;
    union {
        struct point controls[2];
        struct arc arc;
    };
};

struct point arc_point(const struct arc *arc, double angle);
double arc_longest_radius(const struct arc *arc);

static inline bool segment_is_curved(const struct segment *segment)
{
    return segment->kind == SEGMENT_CURVE || segment->kind == SEGMENT_ARC;
}

/* At most this far from its chord. A part that spans a fraction d of it strays d * d as far. */
double segment_bend(const struct segment *segment, struct point from);

/* Not tight around curves. */
struct bounds segment_bounds(const struct segment *segment, struct point from);

/* For a curve or an arc. */
void segment_halve(const struct segment *segment, struct point from, struct segment halves[2]);
