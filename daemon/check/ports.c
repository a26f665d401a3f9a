#include "daemon/check/report.h"
#include "daemon/hotplug.h"
#include "daemon/link/uart.h"
#include "daemon/link/uart_advice.h"
#include "daemon/service.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool list_port(void *report, struct udev_device *device)
{
    const char *path = udev_device_get_devnode(device);
    const char *type = udev_device_get_sysattr_value(device, "type");
    /* Virtual terminals have no parent, and the 8250 driver lists ports of type 0 that are not
     * there. */
    if (!path || !udev_device_get_parent(device) || (type && strcmp(type, "0") == 0))
        return false;
    struct udev_list_entry *links = udev_device_get_devlinks_list_entry(device);
    report_add(report, FINE, "%s", path);
    for (; links; links = udev_list_entry_get_next(links))
        report_add(report, FINE, "  also %s", udev_list_entry_get_name(links));
    return false;
}

static void check_serial(struct report *report, const char *path, struct line_settings line)
{
    const struct serial_options *options = &report->options->serial;
    char resolved[PATH_MAX];
    struct cause cause;
    if (options->baud)
        line.baud = options->baud;
    report_add(report, FINE, "configured: %s (%s) at %s", path,
               realpath(path, resolved) ? resolved : "absent", line_name(&line).text);
    if (uart_is_debug_header(path, &cause))
        report_add(report, WARNING, "%s", cause.text);
    if (uart_find_rival(path, &cause)) {
        report_add(report, PROBLEM, "%s", cause.text);
        return;
    }
    int fd = uart_open(path, &cause);
    if (fd == -EBUSY && service_is_running())
        report_add(report, FINE, "in use, as it is while the service runs");
    else if (fd < 0 || uart_configure(fd, &line, options, &cause) < 0)
        report_add(report, PROBLEM, "%s", cause.text);
    if (fd >= 0)
        close(fd);
}

void check_ports(struct report *report, struct line_settings line)
{
    const struct options *options = report->options;
    report_section("Serial ports");
    devices_visit("tty", "*", list_port, report);
    if (options->source == SOURCE_SERIAL)
        check_serial(report, options->source_path, line);
    else if (options->source == SOURCE_PTY)
        report_add(report, FINE, "configured: a PTY at %s", options->source_path);
    else if (report->unit && !options->web.enabled && !options->demo)
        report_add(report, PROBLEM, "the service has nothing to listen to; set serial");
    else
        report_add(report, FINE, "none is configured");
}
