#include "render/vector/workload.h"

#include <errno.h>

/* The unit of work is one edge passing through one row. */
#define WORK_LIMIT 6e7
#define STEP_WORK 2e6
#define WORK_PER_VERTEX 32
#define COLUMNS_PER_WORK 16
#define CROSSINGS_PER_WORK 16

#define FEW_SEGMENTS 20     /* cannot be heavy, and are not worth an estimate */
#define STEP_SEGMENTS 2048  /* quick even if they all cross */
#define CROSSING_LIMIT 8e8  /* in one strip of a fill: 40,000 edges that all cross */
#define BEND_AFTER_CLIP 4e4 /* no curve that reaches Cairo bends more */
#define GRID 64

/* How often a segment's outline can pass through one row. */
static int passes(const struct segment *segment, const struct pen *pen)
{
    return (segment_is_curved(segment) ? 3 : 1) * (pen->width > 0 ? 2 : 1);
}

/* Of the polygon that Cairo makes of a segment and its join or caps. */
static double vertices(const struct segment *segment, const struct pen *pen)
{
    double bend = segment_is_curved(segment) ? segment_bend(segment, segment[-1].to) : 0;
    double along = 1 + 4 * sqrt(fmin(bend, BEND_AFTER_CLIP));
    if (pen->width == 0)
        return along;
    bool is_round = pen->join == CAIRO_LINE_JOIN_ROUND || pen->cap == CAIRO_LINE_CAP_ROUND;
    return 2 * along + 2 + (is_round || bend > 0 ? 3 * sqrt(pen->width) : 0);
}

static double work(const struct segment *segment, const struct pen *pen, box_t box)
{
    if (segment->kind == SEGMENT_MOVE)
        return WORK_PER_VERTEX;
    box_t touched =
        bounds_to_box(bounds_grow(segment_bounds(segment, segment[-1].to), pen->width / 2), box);
    double extent = box_height(touched) + (double)box_width(touched) / COLUMNS_PER_WORK;
    return passes(segment, pen) * extent + vertices(segment, pen) * WORK_PER_VERTEX;
}

/* The cells of a GRID by GRID division of `box` that the bounds touch. */
static box_t cells_of(struct bounds bounds, box_t box)
{
    if (!bounds_overlap(bounds, bounds_of_box(box)))
        return (box_t){0};
    double x_scale = (double)GRID / box_width(box);
    double y_scale = (double)GRID / box_height(box);
    return (box_t){(int)clamp_real((bounds.x1 - box.x1) * x_scale, 0, GRID - 1),
                   (int)clamp_real((bounds.y1 - box.y1) * y_scale, 0, GRID - 1),
                   (int)clamp_real((bounds.x2 - box.x1) * x_scale, 0, GRID - 1) + 1,
                   (int)clamp_real((bounds.y2 - box.y1) * y_scale, 0, GRID - 1) + 1};
}

/* The most crossings that a row of cells can have: edges cross only if they share a cell. */
static double worst_crossings(const struct path *path, const struct pen *pen, box_t box)
{
    int in_row[GRID] = {0};
    int more_than_left[GRID][GRID + 1] = {0}; /* edges in a cell, less those in the one before */
    struct point start = path->segments[0].to;
    for (size_t i = 1; i < path->count; i++) {
        struct segment edge = path->segments[i];
        if (edge.kind == SEGMENT_MOVE) { /* a fill closes the subpath that ends here */
            edge.to = start;
            start = path->segments[i].to;
        }
        box_t cells = cells_of(segment_bounds(&edge, path->segments[i - 1].to), box);
        int edges = passes(&edge, pen);
        for (int y = cells.y1; y < cells.y2; y++) {
            in_row[y] += edges;
            more_than_left[y][cells.x1] += edges;
            more_than_left[y][cells.x2] -= edges;
        }
    }
    double worst = 0;
    for (int y = 0; y < GRID; y++) {
        double in_cell = 0;
        double pairs = 0;
        for (int x = 0; x < GRID; x++) {
            in_cell += more_than_left[y][x];
            pairs += in_cell * in_cell / 2;
        }
        worst = fmax(worst, fmin(pairs, (double)in_row[y] * in_row[y] / 2));
    }
    return worst;
}

static int fail_too_heavy(struct cause *cause)
{
    return FAIL(cause, -E2BIG,
                "the path is over the limit of work for one command; draw it in parts");
}

/* Any edge can change a fill's winding, so it is cut into bands, each of which gets all edges. */
static int plan_heavy_fill(struct work_plan *plan, const struct path *path, const struct pen *pen,
                           box_t box, double total, struct cause *cause)
{
    double crossings = worst_crossings(path, pen, box);
    double steps = (total + GRID * crossings / CROSSINGS_PER_WORK) / STEP_WORK;
    plan->band_rows = (int)clamp_real(box_height(box) / steps, 1, box_height(box));
    double band_count = ceil((double)box_height(box) / plan->band_rows);
    for (size_t i = 1; i < path->count; i++)
        total += band_count * vertices(&path->segments[i], pen);
    return crossings > CROSSING_LIMIT || total > WORK_LIMIT ? fail_too_heavy(cause) : 0;
}

int workload_plan(struct work_plan *plan, const struct path *path, const struct pen *pen, box_t box,
                  struct cause *cause)
{
    *plan = (struct work_plan){box_height(box), false};
    if (pen->width > PEN_WIDTH_LIMIT)
        return FAIL(cause, -E2BIG, "the line width is over the limit of %d", PEN_WIDTH_LIMIT);
    double total = 0;
    for (size_t i = 1; path->count > FEW_SEGMENTS && i < path->count; i++)
        total += work(&path->segments[i], pen, box);
    if (total <= STEP_WORK && path->count <= STEP_SEGMENTS)
        return 0;
    if (pen->width == 0)
        return plan_heavy_fill(plan, path, pen, box, total, cause);
    plan->in_pieces = true;
    return total > WORK_LIMIT ? fail_too_heavy(cause) : 0;
}

struct path workload_next_piece(const struct path *path, const struct pen *pen, box_t box,
                                size_t *next)
{
    enum { SHARED = 2 }; /* the next piece's move, and the segment that is drawn twice */
    struct path piece = *path;
    size_t left = path->count - *next;
    double total = 0;
    piece.segments += *next;
    for (piece.count = 1; piece.count < min_size(left, STEP_SEGMENTS); piece.count++) {
        total += work(&piece.segments[piece.count], pen, box);
        if (total > STEP_WORK && piece.count > SHARED)
            break;
    }
    *next += piece.count == left ? left : piece.count - SHARED;
    return piece;
}

size_t workload_cairo_memory(const struct path *path, const struct pen *pen, box_t box, int density)
{
    enum { PER_VERTEX = 512, PER_ROW_OR_COLUMN = 64 };
    double total = 0;
    for (size_t i = 1; i < path->count; i++)
        total += vertices(&path->segments[i], pen);
    size_t rows_and_columns = (size_t)(box_width(box) + box_height(box)) * (size_t)density;
    return 32 * KIB + rows_and_columns * PER_ROW_OR_COLUMN +
           (size_t)(total * sqrt(density) * PER_VERTEX);
}
