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

struct devices {
    struct udev_device *device; /* the one at hand */
    struct udev *udev;
    struct udev_enumerate *list;
    struct udev_list_entry *next;
};

/* Those whose name fits the pattern. Go through them to the end, which frees them. */
struct devices devices_of(const char *subsystem, const char *pattern);
bool devices_next(struct devices *all);

const char *device_attribute(struct udev_device *device, const char *name); /* or empty */
