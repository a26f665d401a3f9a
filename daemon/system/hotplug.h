/* Devices by udev: those present, and word when they come and go. */
#pragma once

#include <libudev.h>
#include <stdbool.h>
#include <systemd/sd-event.h>

struct hotplug {
    struct udev *udev;
    struct udev_monitor *monitor;
    void (*changed)(struct hotplug *hotplug);
};

/* `subsystems` ends with NULL. Where there is no udev, this logs why and never reports. */
void hotplug_init(struct hotplug *hotplug, const char *const subsystems[],
                  void (*changed)(struct hotplug *hotplug));
void hotplug_finish(struct hotplug *hotplug); /* once the loop has ended */

/* Calls `visit` for each device whose name fits the pattern, until it returns true. */
typedef bool device_visitor(void *context, struct udev_device *device);
bool devices_visit(const char *subsystem, const char *pattern, device_visitor *visit,
                   void *context);
