#include "render/mono/dots.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

int dots_init(struct dots *dots, int width, int height)
{
    *dots = (struct dots){width, height, calloc((size_t)width, (size_t)height), 0,
                          box_at(0, 0, width, height)};
    return dots->lit ? 0 : -ENOMEM;
}

void dots_finish(struct dots *dots)
{
    free(dots->lit);
    dots->lit = NULL;
}

void dots_fill(struct dots *dots, box_t box, bool lit)
{
    box = box_intersect(box, dots_bounds(dots));
    if (box_is_empty(box))
        return;
    for (int y = box.y1; y < box.y2; y++)
        memset(dots_row(dots, y) + box.x1, lit | dots->mark, (size_t)box_width(box));
    dots->changed = box_union(dots->changed, box);
}

void dots_mark_all_unconfirmed(struct dots *dots)
{
    dots->changed = dots_bounds(dots);
    for (size_t i = 0; i < box_area(dots->changed); i++)
        dots->lit[i] |= DOT_UNCONFIRMED;
}

void dots_frame(struct dots *dots, box_t box, bool lit)
{
    dots_fill(dots, (box_t){box.x1, box.y1, box.x2, box.y1 + 1}, lit);
    dots_fill(dots, (box_t){box.x1, box.y2 - 1, box.x2, box.y2}, lit);
    dots_fill(dots, (box_t){box.x1, box.y1, box.x1 + 1, box.y2}, lit);
    dots_fill(dots, (box_t){box.x2 - 1, box.y1, box.x2, box.y2}, lit);
}

/* `u` is the axis along which the line is longer, and `u1` is not above `u2`. */
static void walk(struct dots *dots, int u1, int v1, int u2, int v2, bool steep, bool lit)
{
    int64_t run = max_int(u2 - u1, 1);
    int64_t rise = abs(v2 - v1);
    int last = min_int(u2, steep ? dots->height : dots->width);
    for (int u = max_int(u1, 0); u <= last; u++) {
        int step = (int)((2 * rise * (u - u1) + run) / (2 * run));
        int v = v2 > v1 ? v1 + step : v1 - step;
        dots_fill(dots, steep ? box_at(v, u, 1, 1) : box_at(u, v, 1, 1), lit);
    }
}

void dots_line(struct dots *dots, int x1, int y1, int x2, int y2, bool lit)
{
    bool steep = abs(y2 - y1) > abs(x2 - x1);
    int u[] = {steep ? y1 : x1, steep ? y2 : x2};
    int v[] = {steep ? x1 : y1, steep ? x2 : y2};
    bool backwards = u[0] > u[1];
    walk(dots, u[backwards], v[backwards], u[!backwards], v[!backwards], steep, lit);
}

/* How far the row `dy` from the centre reaches inside half-axes of a + 1/2 and b + 1/2. */
static int reach(int a, int b, int dy)
{
    double part = dy / (b + 0.5);
    return dy > b ? -1 : (int)((a + 0.5) * sqrt(1 - part * part));
}

void dots_ellipse(struct dots *dots, int x, int y, int a, int b, bool filled, bool lit)
{
    for (int dy = -b; dy <= b; dy++) {
        int outer = reach(a, b, abs(dy));
        int inner = filled ? 0 : min_int(outer, reach(a, b, abs(dy) + 1) + 1);
        dots_fill(dots, box_at(x - outer, y + dy, outer - inner + 1, 1), lit);
        dots_fill(dots, box_at(x + inner, y + dy, outer - inner + 1, 1), lit);
    }
}
