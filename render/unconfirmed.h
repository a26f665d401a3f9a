/* The look of drawing that the host has not confirmed: grey, at reduced contrast, and hatched. It
 * is put into a layer's pixels, so whatever the host draws there later simply replaces it. */
#pragma once

#include "render/screen.h"

#define STRIPE_PITCH 10 /* in the host's pixels, along a row */
#define STRIPE_GAIN 40  /* levels that a stripe is lighter by */

/* Gives the look to what a layer holds in this box. */
void unconfirmed_mark(struct screen *screen, struct layer *layer, box_t box);

/* Blends a drawing, which is on a transparent sheet of the layer's size, onto the layer. */
void unconfirmed_blend(struct screen *screen, struct layer *layer, const struct layer *drawing);

/* Empties a box. Above the background, the hatching that is left lets the lower layers show. */
void unconfirmed_clear(struct screen *screen, struct layer *layer, box_t box);

/* For a box that has just been scrolled: all of it gets the look, blank pixels too. */
void unconfirmed_scroll(struct screen *screen, struct layer *layer, box_t box, int dx, int dy);

/* For telling what a pixel of the look was: a colour in the look, and a host pixel of a layer,
 * both as they are between the stripes. */
uint32_t unconfirmed_grey(uint32_t pixel);
uint32_t unconfirmed_without_stripe(const struct layer *layer, int x, int y, uint32_t pixel);
bool unconfirmed_has_stripe(const struct layer *layer, int x, int y); /* would have, in the look */
