/* --host-power: follows the machine's supply over time, and tells the pump. */
#pragma once

#include "daemon/power/line.h"
#include "daemon/pump.h"

struct supply;

/* The pump must have its link. A line that cannot be read is logged, and counts as on. */
int supply_create(struct supply **supply, struct pump *pump, const struct power_options *options,
                  struct cause *cause);
void supply_destroy(struct supply *supply); /* before the link */

/* Call after each of the pump's slices. */
void supply_notify(struct supply *supply);
