/* Runs a device without an event loop: its clock skips ahead instead of waiting. */
#pragma once

#include "daemon/device/device.h"

static inline void step_skipping_ahead(struct device *device)
{
    if (device_due(device) > device->now)
        device->now = device_due(device);
    device_step(device);
}

static inline void feed_skipping_ahead(struct device *device, const uint8_t *bytes, size_t length)
{
    for (size_t used = 0; used < length;) {
        used += device->ops->feed(device, bytes + used, length - used);
        while (!device_takes_input(device))
            step_skipping_ahead(device);
    }
}
