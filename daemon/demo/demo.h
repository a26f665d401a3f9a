/* The tours of --demo. Each is written as a script, which the device then runs in a loop. */
#pragma once

#include "daemon/device/device.h"

void demo_write_mdisplay(const struct device *device, FILE *script);
void demo_write_msmf320240(const struct device *device, FILE *script);
void demo_write_mm21ce(const struct device *device, FILE *script);
void demo_write_hd44780(const struct device *device, FILE *script);
