#pragma once

#include "render/screen.h"

/* Blends the visible layers into this part of the screen's frame. */
void compose_box(const struct screen *screen, box_t box);
