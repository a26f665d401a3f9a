/* Hands a path to Cairo, whose fixed-point coordinates would wrap if given what lies far off. */
#pragma once

#include "render/vector/path.h"

/* Whatever strays far from `visible` is moved onto a frame around it. That changes neither the
 * winding nor the outline inside. The path's first segment counts as a move, whatever it is. */
void clip_path_to_cairo(const struct path *path, bool is_fill, struct bounds visible, int density,
                        cairo_t *cairo);
