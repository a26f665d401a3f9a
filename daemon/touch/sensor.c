#include "daemon/touch/sensor.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

static bool has_axis(const struct libevdev *evdev, unsigned axis)
{
    return libevdev_get_abs_maximum(evdev, axis) > libevdev_get_abs_minimum(evdev, axis);
}

static bool points_at_a_screen(const struct libevdev *evdev)
{
    bool is_touchpad = libevdev_has_event_code(evdev, EV_KEY, BTN_TOOL_FINGER) &&
                       !libevdev_has_property(evdev, INPUT_PROP_DIRECT);
    return has_axis(evdev, ABS_X) && has_axis(evdev, ABS_Y) && !is_touchpad &&
           (libevdev_has_event_code(evdev, EV_KEY, BTN_TOUCH) ||
            libevdev_has_event_code(evdev, EV_KEY, BTN_LEFT));
}

static bool is_down(const struct libevdev *evdev)
{
    return libevdev_get_event_value(evdev, EV_KEY, BTN_TOUCH) ||
           libevdev_get_event_value(evdev, EV_KEY, BTN_LEFT);
}

int sensor_open(struct sensor *sensor, const char *path, struct cause *cause)
{
    *sensor = (struct sensor){0};
    int fd = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC | O_NOCTTY);
    int error = errno;
    if (fd < 0)
        return FAIL(cause, -error, "cannot open %s: %s%s", path, strerror(error),
                    error == EACCES ? "; add the user to the group input" : "");
    if (libevdev_new_from_fd(fd, &sensor->evdev) == 0 && points_at_a_screen(sensor->evdev)) {
        sensor->was_down = is_down(sensor->evdev); /* a resting finger is no new press */
        return 0;
    }
    libevdev_free(sensor->evdev);
    sensor->evdev = NULL;
    close(fd);
    return FAIL(cause, -ENOTTY, "%s is not a touchscreen", path);
}

void sensor_close(struct sensor *sensor)
{
    if (sensor->evdev)
        close(libevdev_get_fd(sensor->evdev));
    libevdev_free(sensor->evdev);
    sensor->evdev = NULL;
}

static double position(const struct libevdev *evdev, unsigned axis)
{
    double low = libevdev_get_abs_minimum(evdev, axis);
    double high = libevdev_get_abs_maximum(evdev, axis);
    return (libevdev_get_event_value(evdev, EV_ABS, axis) - low + 0.5) / (high - low + 1);
}

int sensor_next(struct sensor *sensor, struct sensor_touch *touch)
{
    struct libevdev *evdev = sensor->evdev;
    for (;;) {
        struct input_event event;
        bool was_catching_up = sensor->catching_up; /* with events that the kernel had to drop */
        int status = libevdev_next_event(
            evdev, was_catching_up ? LIBEVDEV_READ_FLAG_SYNC : LIBEVDEV_READ_FLAG_NORMAL, &event);
        sensor->catching_up = status == LIBEVDEV_READ_STATUS_SYNC;
        if (status == -EAGAIN && was_catching_up)
            continue;
        if (status < 0)
            return status == -EAGAIN ? 0 : status;
        if (!libevdev_event_is_code(&event, EV_SYN, SYN_REPORT))
            continue;
        *touch = (struct sensor_touch){position(evdev, ABS_X), position(evdev, ABS_Y),
                                       sensor->was_down, is_down(evdev), event.value == 1};
        sensor->was_down = touch->is_down;
        if (touch->was_down || touch->is_down)
            return 1;
    }
}
