/* Turns dots into the screen's pixels, in the colours of an LCD's glass. */
#pragma once

#include "render/screen.h"

struct glass {
    uint32_t lit, unlit; /* RRGGBB */
};

/* Towards -1 the lit dots fade, and towards 1 the unlit ones darken. Both stay readable. */
struct glass glass_with_contrast(struct glass glass, double contrast);

/* Lit from behind in this hue, in place of its own colours. White and grey change nothing. */
struct glass glass_in_light(struct glass glass, const uint8_t rgb[3]);

/* `lit` has the bits of dots.h. Only pixels that change count as damage. */
void glass_show_row(struct glass glass, struct screen *screen, int x, int y, const uint8_t *lit,
                    int count);
