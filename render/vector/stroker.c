#include "render/vector/stroker.h"

/* Every piece goes round the same way, so that where they overlap they add up and never cancel. */

static struct point turn_left(struct point direction)
{
    return (struct point){direction.y, -direction.x};
}

static struct point opposite(struct point direction)
{
    return (struct point){-direction.x, -direction.y};
}

static double half_width(const struct stroker *stroker)
{
    return stroker->pen.width / 2;
}

static struct bounds within(const struct stroker *stroker, double half_widths)
{
    return bounds_grow(bounds_of_box(stroker->coverage->box),
                       half_widths * half_width(stroker) + 1);
}

static void add_polygon(struct stroker *stroker, const struct point *points, size_t count)
{
    for (size_t i = 0; i < count; i++)
        coverage_add_edge(stroker->coverage, points[i], points[(i + 1) % count]);
}

static void add_bar(struct stroker *stroker, struct point from, struct point to,
                    struct point direction)
{
    if (!line_clip(&from, &to, within(stroker, 1)))
        return;
    struct point left = turn_left(direction);
    double half = half_width(stroker);
    struct point corners[] = {point_along(from, left, half), point_along(to, left, half),
                              point_along(to, left, -half), point_along(from, left, -half)};
    add_polygon(stroker, corners, ARRAY_LENGTH(corners));
}

/* A slice of the pen's circle, clockwise from direction `from` to `to`. */
static void add_slice(struct stroker *stroker, struct point centre, struct point from,
                      struct point to, double angle)
{
    double half = half_width(stroker);
    int steps = (int)clamp_real(ceil(angle * sqrt(half / 0.4)), 1, 512);
    struct point last = point_along(centre, from, half);
    coverage_add_edge(stroker->coverage, centre, last);
    for (int i = 1; i <= steps; i++) {
        struct point direction = to;
        if (i < steps) {
            double c = cos(angle * i / steps);
            double s = sin(angle * i / steps);
            direction = (struct point){from.x * c - from.y * s, from.x * s + from.y * c};
        }
        struct point next = point_along(centre, direction, half);
        coverage_add_edge(stroker->coverage, last, next);
        last = next;
    }
    coverage_add_edge(stroker->coverage, last, centre);
}

static void add_join(struct stroker *stroker, struct point in, struct point out,
                     cairo_line_join_t join)
{
    struct point at = stroker->current;
    if (!bounds_contain(within(stroker, MITER_LIMIT), at))
        return;
    double cross = in.x * out.y - in.y * out.x;
    double dot = in.x * out.x + in.y * out.y;
    struct point from = cross >= 0 ? turn_left(in) : opposite(turn_left(out));
    struct point to = cross >= 0 ? turn_left(out) : opposite(turn_left(in));
    if (join == CAIRO_LINE_JOIN_ROUND) {
        add_slice(stroker, at, from, to, atan2(fabs(cross), dot));
        return;
    }
    double half = half_width(stroker);
    struct point corners[] = {at, point_along(at, from, half), point_along(at, from, half),
                              point_along(at, to, half)};
    if (join == CAIRO_LINE_JOIN_MITER && MITER_LIMIT * MITER_LIMIT * (1 + dot) >= 2)
        corners[2] = point_along(at, point_along(from, to, 1), half / (1 + dot));
    add_polygon(stroker, corners, ARRAY_LENGTH(corners));
}

static void add_cap(struct stroker *stroker, struct point at, struct point outward)
{
    if (stroker->pen.cap == CAIRO_LINE_CAP_SQUARE)
        add_bar(stroker, at, point_along(at, outward, half_width(stroker)), outward);
    else if (stroker->pen.cap == CAIRO_LINE_CAP_ROUND && bounds_contain(within(stroker, 1), at))
        add_slice(stroker, at, turn_left(outward), opposite(turn_left(outward)), M_PI);
}

void stroker_move(struct stroker *stroker, struct point to)
{
    stroker->start = stroker->current = to;
    stroker->has_line = stroker->has_length = false;
}

void stroker_line(struct stroker *stroker, struct point to, bool smooth)
{
    struct point from = stroker->current;
    double length = hypot(to.x - from.x, to.y - from.y);
    stroker->has_line = true;
    if (length < 1e-9)
        return;
    struct point direction = {(to.x - from.x) / length, (to.y - from.y) / length};
    if (stroker->has_length)
        add_join(stroker, stroker->direction, direction,
                 smooth ? CAIRO_LINE_JOIN_ROUND : stroker->pen.join);
    else
        stroker->first_direction = direction;
    add_bar(stroker, from, to, direction);
    stroker->current = to;
    stroker->direction = direction;
    stroker->has_length = true;
}

void stroker_end(struct stroker *stroker, bool closed)
{
    if (stroker->has_length && closed) {
        add_join(stroker, stroker->direction, stroker->first_direction, stroker->pen.join);
    } else if (stroker->has_length) {
        add_cap(stroker, stroker->start, opposite(stroker->first_direction));
        add_cap(stroker, stroker->current, stroker->direction);
    } else if (stroker->has_line && stroker->pen.cap == CAIRO_LINE_CAP_ROUND) {
        add_cap(stroker, stroker->start, (struct point){1, 0});
        add_cap(stroker, stroker->start, (struct point){-1, 0});
    }
    stroker_move(stroker, stroker->start);
}
