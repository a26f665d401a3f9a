/* Turns dots into the screen's pixels, in the colours of an LCD's glass. */
#pragma once

#include "render/screen.h"

struct glass {
    uint32_t lit, unlit; /* RRGGBB */
};

/* Towards -1 the lit dots fade, and towards 1 the unlit ones darken. Both stay readable. */
struct glass glass_with_contrast(struct glass glass, double contrast);

/* Only pixels that change count as damage. */
void glass_show_row(struct glass glass, struct screen *screen, int x, int y, const uint8_t *lit,
                    int count);
