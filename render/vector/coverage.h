/* Adds up the signed area under edges, in time linear in their length however often they cross. */
#pragma once

#include "render/vector/geometry.h"
#include "render/vector/mask.h"

#include <stdint.h>

struct coverage {
    box_t box;
    float *cells;  /* how the covered fraction changes from each pixel to the next */
    uint64_t work; /* roughly, cells touched so far */
};

int coverage_init(struct coverage *coverage, box_t box);
void coverage_finish(struct coverage *coverage);

/* Edges may lie anywhere and come in any order, as long as they add up to closed outlines. */
void coverage_add_edge(struct coverage *coverage, struct point from, struct point to);

/* Fills a mask of some of the coverage's rows, by the non-zero rule. */
void coverage_to_mask(const struct coverage *coverage, const struct mask *mask);
