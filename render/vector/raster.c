#include "render/vector/raster.h"

#include <errno.h>

#define CAIRO_RANGE 16000.0
#define CAIRO_WIDTH_LIMIT 512.0
#define FEW_SEGMENTS 64
#define CAIRO_CROSSING_LIMIT 2e7
#define CAIRO_ROW_LIMIT 5e5

#define STEP_WORK 1000000
#define WORK_LIMIT 1000000000
#define TOLERANCE 0.03 /* pixels between a curve and its chords */
#define MAX_DEPTH 50   /* a double has no finer fractions */

/* Edges cross only where they share rows, so the squares of their counts bound the crossings. */
static bool crosses_rarely(const struct path *path, const struct pen *pen, box_t box)
{
    enum { BANDS = 512 };
    double change[BANDS + 1] = {0};
    double band_height = fmax(1, (double)box_height(box) / BANDS);
    double rows = 0;
    for (size_t i = 1; i < path->count; i++) {
        const struct segment *segment = &path->segments[i];
        struct point from = path->segments[i - 1].to;
        double bend = segment_bend(segment, from);
        double width = pen ? pen->width : 0;
        double edges = (pen ? 4 + sqrt(width) : 1) * (bend > 0 ? 3 : 1);
        struct bounds reach = bounds_grow(bounds_between(from, segment->to), bend + width / 2);
        box_t touched = bounds_to_box(reach, box);
        change[(int)fmin((touched.y1 - box.y1) / band_height, BANDS - 1)] += edges;
        change[(int)fmin((touched.y2 - box.y1) / band_height + 1, BANDS)] -= edges;
        rows += edges * (box_height(touched) + sqrt(bend));
    }
    double active = 0;
    double crossings = 0;
    for (int band = 0; band < BANDS; band++) {
        active += change[band];
        crossings += active * active;
    }
    return crossings <= CAIRO_CROSSING_LIMIT && rows <= CAIRO_ROW_LIMIT;
}

bool raster_suits_cairo(const struct path *path, const struct pen *pen, box_t box)
{
    struct bounds bounds = path->bounds;
    if (bounds.x1 < -CAIRO_RANGE || bounds.y1 < -CAIRO_RANGE || bounds.x2 > CAIRO_RANGE ||
        bounds.y2 > CAIRO_RANGE || (pen && pen->width > CAIRO_WIDTH_LIMIT))
        return false;
    return path->count <= FEW_SEGMENTS || crosses_rarely(path, pen, box);
}

size_t raster_cairo_memory(const struct path *path, const struct pen *pen, box_t box)
{
    enum { PER_EDGE = 256, PER_ROW_OR_COLUMN = 64 };
    double pen_corners = pen ? 4 + 8 * sqrt(pen->width) : 0;
    double edges = 0;
    for (size_t i = 1; i < path->count; i++) {
        double bend = segment_bend(&path->segments[i], path->segments[i - 1].to);
        double pieces = 1 + 8 * sqrt(bend);
        edges += pen ? 2 * pieces + pen_corners * (bend > 0 ? 3 : 1) : pieces;
    }
    return 32 * KIB + (size_t)(box_width(box) + box_height(box)) * PER_ROW_OR_COLUMN +
           (size_t)edges * PER_EDGE;
}

int raster_init(struct raster *raster, const struct path *path, const struct pen *pen, box_t box)
{
    *raster = (struct raster){.path = path, .stroking = pen != NULL};
    if (pen)
        raster->stroker = (struct stroker){.coverage = &raster->coverage, .pen = *pen};
    return coverage_init(&raster->coverage, box);
}

void raster_finish(struct raster *raster)
{
    coverage_finish(&raster->coverage);
}

static void add_line(struct raster *raster, struct point to, bool smooth)
{
    raster->coverage.work += 32;
    if (raster->stroking)
        stroker_line(&raster->stroker, to, smooth);
    else
        coverage_add_edge(&raster->coverage, raster->current, to);
    raster->current = to;
}

static void end_subpath(struct raster *raster, bool closed)
{
    if (closed || !raster->stroking)
        add_line(raster, raster->start, false);
    if (raster->stroking)
        stroker_end(&raster->stroker, closed);
}

/* Halves the curve until each piece is flat, or too far off to show. */
static void add_curve(struct raster *raster, const struct segment *segment)
{
    struct point from = raster->current;
    double bend = segment_bend(segment, from);
    double half_width = raster->stroking ? raster->stroker.pen.width / 2 : 0;
    double tolerance = fmax(TOLERANCE, half_width * 1e-5);
    struct bounds box = bounds_grow(bounds_of_box(raster->coverage.box), half_width + 1);
    uint64_t work_limit = raster->coverage.work + WORK_LIMIT / 100;
    const uint64_t whole = UINT64_C(1) << MAX_DEPTH;
    uint64_t step = whole;
    /* Tiny first and last pieces give caps and joins the curve's own direction. */
    const double nudge = 1e-4;
    if (raster->stroking)
        add_line(raster, segment_point(segment, from, nudge / (1 + sqrt(bend))), false);

    for (uint64_t done = 0; done < whole && raster->coverage.work < work_limit;) {
        double span = (double)step / (double)whole;
        double stray = bend * span * span;
        double t = (double)(done + step) / (double)whole;
        if (raster->stroking && done + step == whole)
            t -= fmin(nudge / (1 + sqrt(bend)), span / 2);
        struct point to = segment_point(segment, from, t);
        raster->coverage.work += 16;
        if (stray > tolerance && step > 1 &&
            bounds_overlap(box, bounds_grow(bounds_between(raster->current, to), stray))) {
            step /= 2;
            continue;
        }
        add_line(raster, to, true);
        done += step;
        step = done & -done;
    }
    add_line(raster, segment->to, true);
}

static void add_segment(struct raster *raster, const struct segment *segment)
{
    switch (segment->kind) {
    case SEGMENT_MOVE:
        end_subpath(raster, false);
        raster->start = raster->current = segment->to;
        stroker_move(&raster->stroker, segment->to);
        break;
    case SEGMENT_LINE:
        add_line(raster, segment->to, false);
        break;
    case SEGMENT_CLOSE:
        end_subpath(raster, true);
        break;
    default:
        add_curve(raster, segment);
    }
}

int raster_step(struct raster *raster)
{
    uint64_t pause_at = raster->coverage.work + STEP_WORK;
    while (raster->next < raster->path->count) {
        if (raster->coverage.work >= pause_at)
            return raster->coverage.work > WORK_LIMIT ? -E2BIG : -EINPROGRESS;
        add_segment(raster, &raster->path->segments[raster->next++]);
        if (raster->next == raster->path->count)
            end_subpath(raster, false);
    }
    return 0;
}
