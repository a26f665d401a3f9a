#include "daemon/system/hotplug.h"
#include "daemon/tools/check/report.h"
#include "daemon/touch/sensor.h"

#include <errno.h>

static int try_sensor(struct report *report, const char *path, struct cause *cause)
{
    struct sensor sensor;
    int result = sensor_open(&sensor, path, cause);
    if (result == 0)
        report_add(report, FINE, "%s: %s", path, libevdev_get_name(sensor.evdev));
    sensor_close(&sensor);
    return result;
}

void check_touchscreens(struct report *report)
{
    const char *named = report->options->touch.device;
    struct cause cause;
    struct cause refusal = {.text = "none is connected; a host that needs touches gets none"};
    bool found = false;
    report_section("Touchscreens");
    if (named) {
        if (try_sensor(report, named, &cause) < 0)
            report_add(report, PROBLEM, "%s; connect it, or set touch to auto", cause.text);
        return;
    }
    for (struct devices all = devices_of("input", "event*"); devices_next(&all);) {
        const char *path = udev_device_get_devnode(all.device);
        int result = path ? try_sensor(report, path, &cause) : -ENOENT;
        if (result == -EACCES)
            refusal = cause;
        found |= result == 0;
    }
    bool is_expected = report->options->display.model.family->has_touch_panel;
    if (!found)
        report_add(report, is_expected ? WARNING : FINE, "%s", refusal.text);
}
