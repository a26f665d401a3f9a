#include "render/vector/segment.h"

struct point arc_point(const struct arc *arc, double angle)
{
    return point_along(point_along(arc->centre, arc->u, cos(angle)), arc->v, sin(angle));
}

static double length_of(double x, double y)
{
    return sqrt(x * x + y * y); /* no coordinate is large enough to need hypot(), which is slow */
}

double arc_longest_radius(const struct arc *arc)
{
    return fmax(length_of(arc->u.x, arc->u.y), length_of(arc->v.x, arc->v.y));
}

static double second_difference(struct point a, struct point b, struct point c)
{
    return length_of(a.x - 2 * b.x + c.x, a.y - 2 * b.y + c.y);
}

double segment_bend(const struct segment *segment, struct point from)
{
    const struct arc *arc = &segment->arc;
    const struct point *controls = segment->controls;
    if (segment->kind == SEGMENT_ARC)
        return arc_longest_radius(arc) * arc->sweep * arc->sweep / 8;
    if (segment->kind == SEGMENT_CURVE)
        return 0.75 * fmax(second_difference(from, controls[0], controls[1]),
                           second_difference(controls[0], controls[1], segment->to));
    return 0;
}

struct bounds segment_bounds(const struct segment *segment, struct point from)
{
    struct bounds bounds = bounds_between(from, segment->to);
    if (segment->kind == SEGMENT_CURVE) {
        bounds_add(&bounds, segment->controls[0]);
        bounds_add(&bounds, segment->controls[1]);
    } else if (segment->kind == SEGMENT_ARC) {
        /* It lies near its chord, and inside the box around its whole ellipse. */
        const struct arc *arc = &segment->arc;
        struct bounds near = bounds_grow(bounds, segment_bend(segment, from));
        struct point half = {length_of(arc->u.x, arc->v.x), length_of(arc->u.y, arc->v.y)};
        bounds_add(&bounds, (struct point){fmax(near.x1, arc->centre.x - half.x),
                                           fmax(near.y1, arc->centre.y - half.y)});
        bounds_add(&bounds, (struct point){fmin(near.x2, arc->centre.x + half.x),
                                           fmin(near.y2, arc->centre.y + half.y)});
    }
    return bounds;
}

static struct point middle(struct point a, struct point b)
{
    return point_between(a, b, 0.5);
}

void segment_halve(const struct segment *segment, struct point from, struct segment halves[2])
{
    halves[0] = halves[1] = *segment;
    if (segment->kind == SEGMENT_ARC) {
        halves[0].arc.sweep = halves[1].arc.sweep = segment->arc.sweep / 2;
        halves[1].arc.start += halves[0].arc.sweep;
        halves[0].to = arc_point(&segment->arc, halves[1].arc.start);
        return;
    }
    /* De Casteljau's construction. */
    struct point between_controls = middle(segment->controls[0], segment->controls[1]);
    halves[0].controls[0] = middle(from, segment->controls[0]);
    halves[0].controls[1] = middle(halves[0].controls[0], between_controls);
    halves[1].controls[1] = middle(segment->controls[1], segment->to);
    halves[1].controls[0] = middle(between_controls, halves[1].controls[1]);
    halves[0].to = middle(halves[0].controls[1], halves[1].controls[0]);
}
