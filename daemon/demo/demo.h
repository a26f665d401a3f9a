/* The tours of --demo. Each is written as a script, which the device then runs in a loop. */
#pragma once

#include "daemon/device/device.h"

void demo_write_mdisplay(const struct device *device, FILE *script);
