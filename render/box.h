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

static inline bool box_contains(box_t outer, box_t inner)
{
    return outer.x1 <= inner.x1 && outer.y1 <= inner.y1 && outer.x2 >= inner.x2 &&
           outer.y2 >= inner.y2;
}
