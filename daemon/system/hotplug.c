#include "daemon/system/hotplug.h"

#include "daemon/system/log.h"

#include <string.h>
#include <unistd.h>

#define EVENTS_AT_ONCE 64

static int on_event(sd_event_source *source, int fd, uint32_t events, void *context)
{
    struct hotplug *hotplug = context;
    struct udev_device *device;
    (void)source;
    (void)fd;
    (void)events;
    for (int i = 0; i < EVENTS_AT_ONCE && (device = udev_monitor_receive_device(hotplug->monitor));
         i++)
        udev_device_unref(device);
    hotplug->changed(hotplug);
    return 0;
}

void hotplug_init(struct hotplug *hotplug, const char *const subsystems[],
                  void (*changed)(struct hotplug *hotplug))
{
    /* udev reports once permissions and links are in place. Without it, ask the kernel. */
    const char *sender = access("/run/udev/control", F_OK) == 0 ? "udev" : "kernel";
    struct udev *udev = udev_new();
    struct udev_monitor *monitor = udev ? udev_monitor_new_from_netlink(udev, sender) : NULL;
    *hotplug = (struct hotplug){udev, monitor, changed};
    for (size_t i = 0; monitor && subsystems[i]; i++)
        udev_monitor_filter_add_match_subsystem_devtype(monitor, subsystems[i], NULL);
    if (!monitor || udev_monitor_enable_receiving(monitor) < 0 ||
        sd_event_add_io(SD_EVENT_DEFAULT, NULL, udev_monitor_get_fd(monitor), EPOLLIN, on_event,
                        hotplug) < 0)
        log_warning("cannot listen to udev; %s devices that appear later may go unnoticed",
                    subsystems[0]);
}

void hotplug_finish(struct hotplug *hotplug)
{
    udev_monitor_unref(hotplug->monitor);
    udev_unref(hotplug->udev);
}

bool devices_visit(const char *subsystem, const char *pattern, device_visitor *visit, void *context)
{
    struct udev *udev = udev_new();
    struct udev_enumerate *list = udev ? udev_enumerate_new(udev) : NULL;
    bool found = false;
    if (list && udev_enumerate_add_match_subsystem(list, subsystem) >= 0 &&
        udev_enumerate_add_match_sysname(list, pattern) >= 0 &&
        udev_enumerate_scan_devices(list) >= 0) {
        for (struct udev_list_entry *entry = udev_enumerate_get_list_entry(list); entry && !found;
             entry = udev_list_entry_get_next(entry)) {
            struct udev_device *device =
                udev_device_new_from_syspath(udev, udev_list_entry_get_name(entry));
            found = device && visit(context, device);
            udev_device_unref(device);
        }
    }
    udev_enumerate_unref(list);
    udev_unref(udev);
    return found;
}
