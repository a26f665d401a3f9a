#pragma once

#include "render/layer.h"

/* Blends the visible layers, the background first, into this part of an opaque frame. All have the
 * same density. */
void compose_box(struct layer *frame, box_t box, struct layer *const *layers, size_t layer_count,
                 bool reduces_to_565);
