#include "render/vector/coverage.h"

#include <errno.h>
#include <stdlib.h>

#define EDGE_OVERHEAD 16 /* in cells */

/* An edge on the box's right side spills two cells beyond it. */
static size_t row_length(const struct coverage *coverage)
{
    return (size_t)box_width(coverage->box) + 2;
}

int coverage_init(struct coverage *coverage, box_t box)
{
    *coverage = (struct coverage){.box = box};
    coverage->cells = calloc(row_length(coverage) * (size_t)box_height(box), sizeof(float));
    return coverage->cells ? 0 : -ENOMEM;
}

void coverage_finish(struct coverage *coverage)
{
    free(coverage->cells);
    coverage->cells = NULL;
}

/* A piece of edge inside one pixel covers the part to its right, and all of each later pixel. */
static inline void add_piece(float *row, int column, double middle, double height)
{
    double beyond = height * (middle - column);
    row[column] += (float)(height - beyond);
    row[column + 1] += (float)beyond;
}

static void add_row_crossing(float *row, double left, double right, double height)
{
    int column = (int)left;
    if (right <= column + 1) {
        add_piece(row, column, (left + right) / 2, height);
        return;
    }
    double slope = height / (right - left);
    while (column + 1 < right) {
        add_piece(row, column, (left + column + 1) / 2, slope * (column + 1 - left));
        left = ++column;
    }
    add_piece(row, column, (left + right) / 2, slope * (right - left));
}

static struct point inside_box(box_t box, struct point point)
{
    return (struct point){clamp_real(point.x - box.x1, 0, box_width(box)),
                          clamp_real(point.y - box.y1, 0, box_height(box))};
}

static void add_clamped_edge(struct coverage *coverage, struct point from, struct point to)
{
    from = inside_box(coverage->box, from);
    to = inside_box(coverage->box, to);
    if (fabs(to.y - from.y) < 1e-9)
        return;
    double sign = from.y < to.y ? 1 : -1;
    struct point top = sign > 0 ? from : to;
    struct point bottom = sign > 0 ? to : from;
    double slope = (bottom.x - top.x) / (bottom.y - top.y);
    double width = box_width(coverage->box);
    struct point at = top;
    for (int y = (int)top.y; y < bottom.y; y++) {
        double next_y = y + 1 < bottom.y ? y + 1 : bottom.y;
        double next_x = clamp_real(top.x + slope * (next_y - top.y), 0, width);
        add_row_crossing(coverage->cells + (size_t)y * row_length(coverage),
                         at.x < next_x ? at.x : next_x, at.x < next_x ? next_x : at.x,
                         sign * (next_y - at.y));
        at = (struct point){next_x, next_y};
    }
    coverage->work += (uint64_t)(2 * (bottom.y - top.y) + fabs(bottom.x - top.x));
}

void coverage_add_edge(struct coverage *coverage, struct point from, struct point to)
{
    struct bounds box = bounds_of_box(coverage->box);
    struct point entry = from;
    struct point exit = to;
    coverage->work += EDGE_OVERHEAD;
    if (bounds_contain(box, from) && bounds_contain(box, to)) {
        add_clamped_edge(coverage, from, to);
        return;
    }
    /* What lies beside the box winds around it as much as its shadow on the box's side does. */
    if (!line_clip(&entry, &exit, (struct bounds){-INFINITY, box.y1, INFINITY, box.y2}))
        return;
    struct point first = entry;
    struct point last = exit;
    if (!line_clip(&from, &to, box)) {
        add_clamped_edge(coverage, first, last);
        return;
    }
    add_clamped_edge(coverage, first, from);
    add_clamped_edge(coverage, from, to);
    add_clamped_edge(coverage, to, last);
}

void coverage_to_mask(const struct coverage *coverage, const struct mask *mask)
{
    box_t box = coverage->box;
    for (int y = mask->box.y1; y < mask->box.y2; y++) {
        const float *row = coverage->cells + (size_t)(y - box.y1) * row_length(coverage);
        uint8_t *bytes = mask_byte(mask, box.x1, y);
        double covered = 0;
        for (int x = 0; x < box_width(box); x++) {
            covered += row[x];
            bytes[x] = (uint8_t)lrint(clamp_real(fabs(covered), 0, 1) * 255);
        }
    }
}
