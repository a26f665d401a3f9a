/* One evdev touchscreen or tablet, read as a single finger. */
#pragma once

#include "base/cause.h"

#include <libevdev/libevdev.h>
#include <stdbool.h>

struct sensor {
    struct libevdev *evdev; /* NULL while closed */
    bool was_down, catching_up;
};

/* From 0 to 1 across the sensor, and down it. */
struct sensor_touch {
    double x, y;
    bool was_down, is_down;
    bool is_made_up; /* by the kernel, which releases all keys of a device that is going */
};

/* -ENOTTY for a device that does not point at places on a screen. */
int sensor_open(struct sensor *sensor, const char *path, struct cause *cause);
void sensor_close(struct sensor *sensor);

/* Returns 1 with a touch, 0 when there is no more for now, or a negative errno once it is gone. */
int sensor_next(struct sensor *sensor, struct sensor_touch *touch);
