/* A display's state over a restart. */
#pragma once

#include "daemon/display/display.h"

/* For EVENT_RESTART. */
void display_restart(struct display *display, bool is_stale);
