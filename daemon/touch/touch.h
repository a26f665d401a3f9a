/* Touchscreens over time: finds them, follows them as they come and go, and maps their touches. */
#pragma once

#include "daemon/config/options.h"
#include "daemon/output/panel.h"
#include "daemon/pump.h"

struct touch;

/* Leaves `touch` NULL where the model or the options want none. `panel` may be NULL. */
int touch_create(struct touch **touch, struct pump *pump, struct panel *panel,
                 const struct options *options, struct cause *cause);
void touch_destroy(struct touch *touch);
