#include "daemon/system/hotplug.h"

#include "daemon/system/log.h"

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

struct devices devices_of(const char *subsystem, const char *pattern)
{
    struct devices all = {.udev = udev_new()};
    all.list = all.udev ? udev_enumerate_new(all.udev) : NULL;
    if (all.list && udev_enumerate_add_match_subsystem(all.list, subsystem) >= 0 &&
        udev_enumerate_add_match_sysname(all.list, pattern) >= 0 &&
        udev_enumerate_scan_devices(all.list) >= 0)
        all.next = udev_enumerate_get_list_entry(all.list);
    return all;
}

bool devices_next(struct devices *all)
{
    udev_device_unref(all->device);
    for (all->device = NULL; all->next && !all->device;
         all->next = udev_list_entry_get_next(all->next))
        all->device = udev_device_new_from_syspath(all->udev, udev_list_entry_get_name(all->next));
    if (all->device)
        return true;
    udev_enumerate_unref(all->list);
    udev_unref(all->udev);
    return false;
}

const char *device_attribute(struct udev_device *device, const char *name)
{
    const char *value = udev_device_get_sysattr_value(device, name);
    return value ? value : "";
}
