/* Keeps a display's density as near to what its options and its panel ask for as there is room. */
#pragma once

#include "daemon/display/display.h"

/* Before the display is powered on. */
void density_init(struct display *display);

/* Call between steps. `sharp_density` is the panel's, or 0 without one, which changes nothing: a
 * monitor that is switched off for the night must not cost the picture its detail. */
void density_follow_panel(struct display *display, int sharp_density);
