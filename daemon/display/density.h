/* Keeps a display's density as near to what its configuration and its panel ask for as there is
 * room. */
#pragma once

#include "daemon/display/display.h"

/* Before the display is powered on, and at a restart. */
void density_init(struct display *display);

/* Without a panel the sharp density is 0, which changes nothing: a monitor that is switched off for
 * the night must not cost the picture its detail. */
void density_follow_panel(struct display *display, int sharp_density);

/* Call between drawings. */
void density_settle(struct display *display);
