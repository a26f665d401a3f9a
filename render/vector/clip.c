#include "render/vector/clip.h"

#include <float.h>

#define FRAME_MARGIN 4096.0
#define MAX_HALVINGS 64 /* even the largest curve is straight by then */
#define TOLERANCE 0.03  /* dense pixels between an arc and the curves that stand for it */
#define CAIRO_RANGE 1e6 /* dense pixels; more than any frame */

struct clipper {
    cairo_t *cairo;
    int density;
    struct bounds visible, frame;
    struct point start, current; /* of the subpath, before clipping */
};

static struct point to_dense(const struct clipper *clipper, struct point point)
{
    return (struct point){clamp_real(point.x * clipper->density, -CAIRO_RANGE, CAIRO_RANGE),
                          clamp_real(point.y * clipper->density, -CAIRO_RANGE, CAIRO_RANGE)};
}

static struct point framed(const struct clipper *clipper, struct point point)
{
    const struct bounds *frame = &clipper->frame;
    return to_dense(clipper, (struct point){clamp_real(point.x, frame->x1, frame->x2),
                                            clamp_real(point.y, frame->y1, frame->y2)});
}

static void emit_line(const struct clipper *clipper, struct point to)
{
    to = framed(clipper, to);
    cairo_line_to(clipper->cairo, to.x, to.y);
}

static void emit_cubic(const struct clipper *clipper, struct point first, struct point second,
                       struct point to)
{
    first = to_dense(clipper, first);
    second = to_dense(clipper, second);
    to = to_dense(clipper, to);
    cairo_curve_to(clipper->cairo, first.x, first.y, second.x, second.y, to.x, to.y);
}

/* A cubic curve over an angle a misses its circle by radius * a^6 / 55000. */
static void emit_arc(const struct clipper *clipper, const struct arc *arc, struct point end)
{
    double radius = arc_longest_radius(arc) * clipper->density;
    double widest = fmin(M_PI_2, pow(TOLERANCE * 55000 / fmax(radius, 1), 1.0 / 6));
    int pieces = max_int(1, (int)ceil(fabs(arc->sweep) / widest - 1e-9));
    double step = arc->sweep / pieces;
    double handle = 4.0 / 3 * tan(step / 4);
    double c = cos(arc->start);
    double s = sin(arc->start);
    for (int i = 1; i <= pieces; i++) {
        struct point first = point_along(arc->centre, arc->u, c - handle * s);
        first = point_along(first, arc->v, s + handle * c);
        c = cos(arc->start + step * i);
        s = sin(arc->start + step * i);
        struct point second = point_along(arc->centre, arc->u, c + handle * s);
        second = point_along(second, arc->v, s - handle * c);
        struct point to = point_along(point_along(arc->centre, arc->u, c), arc->v, s);
        emit_cubic(clipper, first, second, i == pieces ? end : to);
    }
}

/* Bends where the line passes the frame's top and bottom, and where it enters and leaves. */
static void emit_bends(const struct clipper *clipper, struct point from, struct point to)
{
    struct bounds level = {-INFINITY, clipper->frame.y1, INFINITY, clipper->frame.y2};
    struct point level_from = from;
    struct point level_to = to;
    if (!line_clip(&level_from, &level_to, level))
        return;
    emit_line(clipper, level_from);
    if (line_clip(&from, &to, clipper->frame)) {
        emit_line(clipper, from);
        emit_line(clipper, to);
    }
    emit_line(clipper, level_to);
}

static void add_line(struct clipper *clipper, struct point to)
{
    if (!bounds_contain(clipper->frame, clipper->current) || !bounds_contain(clipper->frame, to))
        emit_bends(clipper, clipper->current, to);
    emit_line(clipper, to);
    clipper->current = to;
}

/* Halving also ends where an arc bends less than the rounding errors of its points. Those of a huge
 * ellipse could otherwise stay in sight for billions of parts. */
static bool is_flat_arc(const struct segment *curve, struct point from)
{
    return curve->kind == SEGMENT_ARC &&
           segment_bend(curve, from) <
               fmax(1e-3, 8 * DBL_EPSILON * arc_longest_radius(&curve->arc));
}

/* Returns false, having added nothing, if the curve reaches from the visible part beyond the frame.
 */
static bool add_whole_curve(struct clipper *clipper, const struct segment *curve)
{
    struct bounds bounds = segment_bounds(curve, clipper->current);
    bool fits = bounds_enclose(clipper->frame, bounds);
    if (is_flat_arc(curve, clipper->current) ||
        (!fits && !bounds_overlap(clipper->visible, bounds))) {
        add_line(clipper, curve->to);
        return true;
    }
    if (!fits)
        return false;
    if (curve->kind == SEGMENT_ARC)
        emit_arc(clipper, &curve->arc, curve->to);
    else
        emit_cubic(clipper, curve->controls[0], curve->controls[1], curve->to);
    clipper->current = curve->to;
    return true;
}

static void add_curve(struct clipper *clipper, const struct segment *curve)
{
    struct part {
        struct segment curve;
        int halvings;
    } stack[MAX_HALVINGS + 1];
    stack[0] = (struct part){*curve, 0};
    for (size_t count = 1; count > 0;) {
        struct part part = stack[--count];
        if (add_whole_curve(clipper, &part.curve))
            continue;
        if (part.halvings == MAX_HALVINGS) {
            add_line(clipper, part.curve.to);
            continue;
        }
        struct segment halves[2];
        segment_halve(&part.curve, clipper->current, halves);
        stack[count++] = (struct part){halves[1], part.halvings + 1};
        stack[count++] = (struct part){halves[0], part.halvings + 1};
    }
}

/* Cairo closes a subpath with a straight line, which is only right inside the frame. */
static void close_subpath(struct clipper *clipper)
{
    if (!bounds_contain(clipper->frame, clipper->current) ||
        !bounds_contain(clipper->frame, clipper->start))
        add_line(clipper, clipper->start);
    cairo_close_path(clipper->cairo);
    clipper->current = clipper->start;
}

static void start_subpath(struct clipper *clipper, struct point at)
{
    clipper->start = clipper->current = at;
    at = framed(clipper, at);
    cairo_move_to(clipper->cairo, at.x, at.y);
}

void clip_path_to_cairo(const struct path *path, bool is_fill, struct bounds visible, int density,
                        cairo_t *cairo)
{
    struct clipper clipper = {cairo, density, visible, .frame = bounds_grow(visible, FRAME_MARGIN)};
    bool closes_all = is_fill && !bounds_enclose(clipper.frame, path->bounds);
    for (size_t i = 0; i < path->count; i++) {
        const struct segment *segment = &path->segments[i];
        if (i > 0 && segment->kind == SEGMENT_MOVE && closes_all)
            close_subpath(&clipper);
        if (i == 0 || segment->kind == SEGMENT_MOVE)
            start_subpath(&clipper, segment->to);
        else if (segment_is_curved(segment))
            add_curve(&clipper, segment);
        else if (segment->kind == SEGMENT_CLOSE && point_equal(segment->to, clipper.start))
            close_subpath(&clipper);
        else /* also the close of a subpath that began in an earlier piece of the path */
            add_line(&clipper, segment->to);
    }
    if (closes_all)
        close_subpath(&clipper);
}
