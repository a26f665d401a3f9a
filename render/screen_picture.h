/* The picture as a person sees it, for snapshots and the workbench. */
#pragma once

#include "render/screen.h"

/* Copies a box of pixels at any density, row after row, with the backlight applied. Compose first.
 */
void screen_read_picture(const struct screen *screen, int density, box_t dense, uint32_t *out);
