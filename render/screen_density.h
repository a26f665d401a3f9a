/* Chooses the screen's density: the wanted one, or the highest below it that leaves room for the
 * layers. Change it only between drawings. */
#pragma once

#include "render/screen.h"

/* The most memory that a density above 1 may ever count on. */
#define DENSITY_BUDGET_LIMIT (512 * MIB)

/* Converts the picture. Only a rise can fail, with -ENOMEM, and then nothing has changed. */
int screen_set_density(struct screen *screen, int density);

/* Whether the layers, and one more at `place`, fit in Cairo's range and in `budget` bytes. At
 * density 1 they always do: the host's own limits see to that. `replaced` may be NULL. */
bool screen_fits_density(const struct screen *screen, int density, box_t place,
                         const struct layer *replaced, size_t budget);

/* Goes as near to `wanted_density` as there is room for. */
void screen_adopt_density(struct screen *screen);

/* Steps down as far as it takes for one more layer to fit. */
void screen_make_room(struct screen *screen, box_t place, const struct layer *replaced);
