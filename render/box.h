/* Rectangles of whole pixels. The far edges, x2 and y2, lie outside. */
#pragma once

#include "base/util.h"

#include <pixman.h>
#include <stdbool.h>

typedef pixman_box32_t box_t;

static inline box_t box_at(int x, int y, int width, int height)
{
    return (box_t){x, y, x + width, y + height};
}

static inline int box_width(box_t box)
{
    return box.x2 - box.x1;
}

static inline int box_height(box_t box)
{
    return box.y2 - box.y1;
}

static inline bool box_is_empty(box_t box)
{
    return box.x2 <= box.x1 || box.y2 <= box.y1;
}

static inline size_t box_area(box_t box)
{
    return box_is_empty(box) ? 0 : (size_t)box_width(box) * (size_t)box_height(box);
}

static inline box_t box_move(box_t box, int dx, int dy)
{
    return (box_t){box.x1 + dx, box.y1 + dy, box.x2 + dx, box.y2 + dy};
}

static inline box_t box_intersect(box_t a, box_t b)
{
    return (box_t){max_int(a.x1, b.x1), max_int(a.y1, b.y1), min_int(a.x2, b.x2),
                   min_int(a.y2, b.y2)};
}

static inline box_t box_union(box_t a, box_t b)
{
    if (box_is_empty(a) || box_is_empty(b))
        return box_is_empty(a) ? b : a;
    return (box_t){min_int(a.x1, b.x1), min_int(a.y1, b.y1), max_int(a.x2, b.x2),
                   max_int(a.y2, b.y2)};
}

/* The parts of `whole` above, below, left and right of `hole`. Any of them may be empty. */
static inline void box_subtract(box_t whole, box_t hole, box_t parts[4])
{
    hole = box_intersect(hole, whole);
    if (box_is_empty(hole))
        hole = (box_t){whole.x1, whole.y1, whole.x1, whole.y1};
    parts[0] = (box_t){whole.x1, whole.y1, whole.x2, hole.y1};
    parts[1] = (box_t){whole.x1, hole.y2, whole.x2, whole.y2};
    parts[2] = (box_t){whole.x1, hole.y1, hole.x1, hole.y2};
    parts[3] = (box_t){hole.x2, hole.y1, whole.x2, hole.y2};
}

static inline bool box_contains(box_t outer, box_t inner)
{
    return outer.x1 <= inner.x1 && outer.y1 <= inner.y1 && outer.x2 >= inner.x2 &&
           outer.y2 >= inner.y2;
}
