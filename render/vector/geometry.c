#include "render/vector/geometry.h"

/* The v at which the line through (u1, v1) and (u2, v2) reaches u. Interpolating from an end that
 * lies 1e30 away would lose the answer, so the cross product is taken exactly. */
static double crossing(double u, double u1, double v1, double u2, double v2)
{
    double product = v2 * u1;
    double cross = fma(v1, u2, -product) - fma(v2, u1, -product);
    return clamp_real((cross + u * (v2 - v1)) / (u2 - u1), fmin(v1, v2), fmax(v1, v2));
}

static bool clip_end(struct point *end, struct point a, struct point b, struct bounds bounds)
{
    double x = clamp_real(end->x, bounds.x1, bounds.x2);
    if (x != end->x)
        *end = (struct point){x, crossing(x, a.x, a.y, b.x, b.y)};
    double y = clamp_real(end->y, bounds.y1, bounds.y2);
    if (y != end->y)
        *end = (struct point){crossing(y, a.y, a.x, b.y, b.x), y};
    return bounds_contain(bounds_grow(bounds, 1e-6), *end);
}

bool line_clip(struct point *a, struct point *b, struct bounds bounds)
{
    struct point from = *a;
    struct point to = *b;
    return bounds_overlap(bounds, bounds_between(from, to)) && clip_end(a, from, to, bounds) &&
           clip_end(b, from, to, bounds);
}
