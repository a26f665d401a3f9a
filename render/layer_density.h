/* A layer's pixels at another density. They are averaged by area, and never across the edge of a
 * host pixel: erasing one must still erase all that was drawn in it. */
#pragma once

#include "render/layer.h"

/* `count` pixels from (x, y), all at `density`. They are in `scratch` unless that is the layer's
 * own. */
const uint32_t *layer_read_row(const struct layer *layer, int density, int x, int y, int count,
                               uint32_t *scratch);

/* Takes over `blank`, from layer_allocate_pixels(). */
void layer_raise_density(struct layer *layer, int density, uint32_t *blank);

/* In place, so that it works when memory has run out. */
void layer_lower_density(struct layer *layer, int density);
