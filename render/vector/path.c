#include "render/vector/path.h"

#include <assert.h>
#include <errno.h>
#include <stdlib.h>

void path_init(struct path *path)
{
    *path = (struct path){.bounds = BOUNDS_EMPTY};
}

void path_finish(struct path *path)
{
    free(path->segments);
    path_init(path);
}

void path_clear(struct path *path)
{
    path->count = 0;
    path->bounds = BOUNDS_EMPTY;
}

int path_reserve(struct path *path, size_t more)
{
    if (path->count + more <= path->capacity)
        return 0;
    size_t capacity = path->count + path->count / 2 + more;
    struct segment *segments = reallocarray(path->segments, capacity, sizeof *segments);
    if (!segments)
        return -ENOMEM;
    path->segments = segments;
    path->capacity = capacity;
    return 0;
}

static struct segment *append(struct path *path, enum segment_kind kind, struct point to)
{
    assert(path->count < path->capacity);
    struct segment *segment = &path->segments[path->count++];
    segment->kind = kind;
    segment->to = path->current = to;
    bounds_add(&path->bounds, to);
    return segment;
}

void path_move(struct path *path, struct point to)
{
    append(path, SEGMENT_MOVE, to);
    path->start = to;
}

void path_line(struct path *path, struct point to)
{
    if (path->count == 0)
        path_move(path, to);
    else
        append(path, SEGMENT_LINE, to);
}

void path_cubic(struct path *path, struct point first, struct point second, struct point to)
{
    if (path->count == 0)
        path_move(path, first);
    struct segment *segment = append(path, SEGMENT_CURVE, to);
    segment->controls[0] = first;
    segment->controls[1] = second;
    bounds_add(&path->bounds, first);
    bounds_add(&path->bounds, second);
}

void path_quadratic(struct path *path, struct point control, struct point to)
{
    if (path->count == 0)
        path_move(path, control);
    path_cubic(path, point_between(path->current, control, 2.0 / 3),
               point_between(to, control, 2.0 / 3), to);
}

void path_close(struct path *path)
{
    if (path->count > 0)
        append(path, SEGMENT_CLOSE, path->start);
}

static void append_arc(struct path *path, const struct arc *arc, struct point to)
{
    struct point from = path->current;
    struct segment *segment = append(path, SEGMENT_ARC, to);
    segment->arc = *arc;
    bounds_add_bounds(&path->bounds, segment_bounds(segment, from));
}

void path_add_segment(struct path *path, const struct segment *segment)
{
    switch (segment->kind) {
    case SEGMENT_MOVE:
        path_move(path, segment->to);
        break;
    case SEGMENT_LINE:
        path_line(path, segment->to);
        break;
    case SEGMENT_CURVE:
        path_cubic(path, segment->controls[0], segment->controls[1], segment->to);
        break;
    case SEGMENT_ARC:
        append_arc(path, &segment->arc, segment->to);
        break;
    case SEGMENT_CLOSE:
        path_close(path);
        break;
    }
}

void path_arc_to(struct path *path, struct point to, struct point radii, double degrees, bool large,
                 bool clockwise)
{
    if (path->count == 0 || radii.x < 1e-9 || radii.y < 1e-9) {
        path_line(path, to);
        return;
    }
    /* Work in the frame where the ellipse is the unit circle, around the middle of the chord. */
    double c = cos(radians(degrees));
    double s = sin(radians(degrees));
    struct point half = {(path->current.x - to.x) / 2, (path->current.y - to.y) / 2};
    if (hypot(half.x, half.y) < 1e-9)
        return;
    struct point from = {(c * half.x + s * half.y) / radii.x, (c * half.y - s * half.x) / radii.y};
    double length = hypot(from.x, from.y);
    double growth = fmax(length, 1);
    from = (struct point){from.x / growth, from.y / growth};
    length /= growth;
    double offset = sqrt(1 - length * length) / length * (large == clockwise ? -1 : 1);
    struct point centre = {from.y * offset, -from.x * offset};
    double small_sweep = 2 * asin(length);

    struct arc arc = {
        .u = {c * radii.x * growth, s * radii.x * growth},
        .v = {-s * radii.y * growth, c * radii.y * growth},
        .start = atan2(from.y - centre.y, from.x - centre.x),
        .sweep = (large ? 2 * M_PI - small_sweep : small_sweep) * (clockwise ? 1 : -1),
    };
    arc.centre = point_along(point_between(path->current, to, 0.5), arc.u, centre.x);
    arc.centre = point_along(arc.centre, arc.v, centre.y);
    append_arc(path, &arc, to);
}

void path_ellipse(struct path *path, struct point centre, struct point radii, double start_degrees,
                  double sweep_degrees)
{
    bool whole = fabs(sweep_degrees) >= 360;
    struct arc arc = {centre,
                      {radii.x, 0},
                      {0, radii.y},
                      radians(start_degrees),
                      whole ? 2 * M_PI : radians(sweep_degrees)};
    path_move(path, arc_point(&arc, arc.start));
    append_arc(path, &arc, whole ? path->start : arc_point(&arc, arc.start + arc.sweep));
    if (whole)
        path_close(path);
}

/* Goes round a corner clockwise; `inward` points from the corner into the rectangle. */
static void append_corner(struct path *path, struct point corner, struct point inward,
                          double radius)
{
    struct point centre = point_along(corner, inward, radius);
    struct point on_side = {corner.x, centre.y};
    struct point on_top_or_bottom = {centre.x, corner.y};
    bool from_side = inward.x == inward.y;
    struct point from = from_side ? on_side : on_top_or_bottom;
    struct point to = from_side ? on_top_or_bottom : on_side;
    if (inward.x > 0 && inward.y > 0)
        path_move(path, from);
    else
        path_line(path, from);
    struct arc arc = {centre,
                      {from.x - centre.x, from.y - centre.y},
                      {to.x - centre.x, to.y - centre.y},
                      0,
                      M_PI / 2};
    if (radius > 0)
        append_arc(path, &arc, to);
}

static double shrink_to_fit(double factor, double side, double first, double second)
{
    return first + second > side ? fmin(factor, side / (first + second)) : factor;
}

void path_rectangle(struct path *path, struct bounds bounds, struct corner_radii radii)
{
    double width = bounds.x2 - bounds.x1;
    double height = bounds.y2 - bounds.y1;
    double fit = shrink_to_fit(1, width, radii.top_left, radii.top_right);
    fit = shrink_to_fit(fit, width, radii.bottom_left, radii.bottom_right);
    fit = shrink_to_fit(fit, height, radii.top_left, radii.bottom_left);
    fit = shrink_to_fit(fit, height, radii.top_right, radii.bottom_right);
    append_corner(path, (struct point){bounds.x1, bounds.y1}, (struct point){1, 1},
                  radii.top_left * fit);
    append_corner(path, (struct point){bounds.x2, bounds.y1}, (struct point){-1, 1},
                  radii.top_right * fit);
    append_corner(path, (struct point){bounds.x2, bounds.y2}, (struct point){-1, -1},
                  radii.bottom_right * fit);
    append_corner(path, (struct point){bounds.x1, bounds.y2}, (struct point){1, -1},
                  radii.bottom_left * fit);
    path_close(path);
}
