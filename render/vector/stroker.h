/* Turns a polyline into the edges of its stroke: a quadrilateral a line, a wedge a join or cap. */
#pragma once

#include "render/vector/coverage.h"
#include "render/vector/path.h"

struct stroker {
    struct coverage *coverage;
    struct pen pen;
    struct point start, current;
    struct point first_direction, direction; /* unit vectors */
    bool has_line, has_length;
};

void stroker_move(struct stroker *stroker, struct point to);

/* `smooth` joins it to the last line as two pieces of one curve. */
void stroker_line(struct stroker *stroker, struct point to, bool smooth);

void stroker_end(struct stroker *stroker, bool closed);
