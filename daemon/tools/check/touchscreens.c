#include "daemon/system/hotplug.h"
#include "daemon/tools/check/report.h"
#include "daemon/touch/sensor.h"

#include <errno.h>

struct search {
    struct report *report;
    struct cause refusal;
    bool found;
};

static int try_sensor(struct report *report, const char *path, struct cause *cause)
{
    struct sensor sensor;
    int result = sensor_open(&sensor, path, cause);
    if (result == 0)
        report_add(report, FINE, "%s: %s", path, libevdev_get_name(sensor.evdev));
    sensor_close(&sensor);
    return result;
}

static bool visit(void *context, struct udev_device *device)
{
    struct search *search = context;
    const char *path = udev_device_get_devnode(device);
    struct cause cause;
    int result = path ? try_sensor(search->report, path, &cause) : -ENOENT;
    if (result == -EACCES)
        search->refusal = cause;
    search->found |= result == 0;
    return false;
}

void check_touchscreens(struct report *report)
{
    const char *named = report->options->touch.device;
    struct search search = {
        report, {.text = "none is connected; a host that needs touches gets none"}, false};
    report_section("Touchscreens");
    if (named)
        search.found = try_sensor(report, named, &search.refusal) == 0;
    else
        devices_visit("input", "event*", visit, &search);
    bool is_expected = report->options->display.model.family->has_touch_panel;
    if (!search.found)
        report_add(report,
                   named         ? PROBLEM
                   : is_expected ? WARNING
                                 : FINE,
                   "%s%s", search.refusal.text, named ? "; connect it, or set touch to auto" : "");
}
