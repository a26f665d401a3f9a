/* Points and bounds in doubles, which hold any coordinate that a host can send. */
#pragma once

#include "render/box.h"

#include <math.h>

struct point {
    double x, y;
};

struct bounds {
    double x1, y1, x2, y2;
};

#define BOUNDS_EMPTY ((struct bounds){INFINITY, INFINITY, -INFINITY, -INFINITY})

static inline bool point_equal(struct point a, struct point b)
{
    return a.x == b.x && a.y == b.y;
}

static inline struct point point_along(struct point from, struct point direction, double distance)
{
    return (struct point){from.x + direction.x * distance, from.y + direction.y * distance};
}

static inline struct point point_between(struct point from, struct point to, double fraction)
{
    return point_along(from, (struct point){to.x - from.x, to.y - from.y}, fraction);
}

static inline void bounds_add(struct bounds *bounds, struct point point)
{
    bounds->x1 = point.x < bounds->x1 ? point.x : bounds->x1;
    bounds->y1 = point.y < bounds->y1 ? point.y : bounds->y1;
    bounds->x2 = point.x > bounds->x2 ? point.x : bounds->x2;
    bounds->y2 = point.y > bounds->y2 ? point.y : bounds->y2;
}

static inline void bounds_add_bounds(struct bounds *bounds, struct bounds other)
{
    bounds_add(bounds, (struct point){other.x1, other.y1});
    bounds_add(bounds, (struct point){other.x2, other.y2});
}

static inline struct bounds bounds_between(struct point a, struct point b)
{
    struct bounds bounds = {a.x, a.y, a.x, a.y};
    bounds_add(&bounds, b);
    return bounds;
}

static inline struct bounds bounds_grow(struct bounds bounds, double margin)
{
    return (struct bounds){bounds.x1 - margin, bounds.y1 - margin, bounds.x2 + margin,
                           bounds.y2 + margin};
}

static inline struct bounds bounds_of_box(box_t box)
{
    return (struct bounds){box.x1, box.y1, box.x2, box.y2};
}

static inline bool bounds_overlap(struct bounds a, struct bounds b)
{
    return a.x1 <= b.x2 && b.x1 <= a.x2 && a.y1 <= b.y2 && b.y1 <= a.y2;
}

static inline bool bounds_contain(struct bounds bounds, struct point point)
{
    return bounds_overlap(bounds, (struct bounds){point.x, point.y, point.x, point.y});
}

static inline bool bounds_enclose(struct bounds outer, struct bounds inner)
{
    return outer.x1 <= inner.x1 && outer.y1 <= inner.y1 && outer.x2 >= inner.x2 &&
           outer.y2 >= inner.y2;
}

static inline double clamp_real(double value, double low, double high)
{
    return value > low ? (value < high ? value : high) : low;
}

static inline struct bounds bounds_clamp(struct bounds bounds, struct bounds clip)
{
    return (struct bounds){
        clamp_real(bounds.x1, clip.x1, clip.x2), clamp_real(bounds.y1, clip.y1, clip.y2),
        clamp_real(bounds.x2, clip.x1, clip.x2), clamp_real(bounds.y2, clip.y1, clip.y2)};
}

static inline double radians(double degrees)
{
    return fmod(degrees, 360) * M_PI / 180;
}

/* The pixels of `clip` that the bounds touch. */
static inline box_t bounds_to_box(struct bounds bounds, box_t clip)
{
    return (box_t){(int)clamp_real(floor(bounds.x1), clip.x1, clip.x2),
                   (int)clamp_real(floor(bounds.y1), clip.y1, clip.y2),
                   (int)clamp_real(ceil(bounds.x2), clip.x1, clip.x2),
                   (int)clamp_real(ceil(bounds.y2), clip.y1, clip.y2)};
}

/* Cuts the line from a to b down to the bounds. Returns false if nothing is left. */
bool line_clip(struct point *a, struct point *b, struct bounds bounds);
