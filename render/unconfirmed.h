/* The look of drawing that the host has not confirmed: grey, at reduced contrast, and hatched. It
 * is put into a layer's pixels, so whatever the host draws there later simply replaces it. */
#pragma once

#include "render/screen.h"

/* Gives the look to what a layer holds in this box. */
void unconfirmed_mark(struct screen *screen, struct layer *layer, box_t box);

/* Blends a drawing, which is on a transparent sheet of the layer's size, onto the layer. */
void unconfirmed_blend(struct screen *screen, struct layer *layer, const struct layer *drawing);

/* Empties a box. Above the background, the hatching that is left lets the lower layers show. */
void unconfirmed_clear(struct screen *screen, struct layer *layer, box_t box);
