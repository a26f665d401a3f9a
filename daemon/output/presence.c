#include "daemon/output/presence.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

bool presence_is_emulated(struct udev_device *framebuffer)
{
    char folder[512];
    snprintf(folder, sizeof folder, "%s/device/drm", udev_device_get_syspath(framebuffer));
    return access(folder, F_OK) == 0;
}

static bool is_plain_framebuffer(void *unused, struct udev_device *framebuffer)
{
    (void)unused;
    return !presence_is_emulated(framebuffer);
}

static bool is_connected(void *unused, struct udev_device *connector)
{
    const char *status = udev_device_get_sysattr_value(connector, "status");
    (void)unused;
    return status && strcmp(status, "connected") == 0 &&
           !strstr(udev_device_get_sysname(connector), "Writeback");
}

bool presence_of_a_panel(const struct output_options *options)
{
    return devices_visit("drm", "card*-*", is_connected, NULL) ||
           (options->kind == OUTPUT_AUTO &&
            devices_visit("graphics", "fb[0-9]*", is_plain_framebuffer, NULL));
}
