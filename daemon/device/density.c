#include "daemon/device/density.h"

#include "daemon/device/startup.h"
#include "daemon/log.h"
#include "render/screen_density.h"

#include <unistd.h>

#define MEMORY_SHARE 4 /* a density above 1 may count on a quarter of the machine's memory */

static size_t memory_budget(void)
{
    uint64_t bytes = (uint64_t)sysconf(_SC_PHYS_PAGES) * (uint64_t)sysconf(_SC_PAGESIZE);
    return bytes / MEMORY_SHARE < DENSITY_BUDGET_LIMIT ? (size_t)(bytes / MEMORY_SHARE)
                                                       : DENSITY_BUDGET_LIMIT;
}

void density_init(struct device *device)
{
    const struct options *options = device->options;
    struct screen *screen = device->screen;
    screen->colors = options->colors;
    screen->density_budget = memory_budget();
    screen->wanted_density = options->density;
    if (options->density == 0 && options->output.kind == OUTPUT_NONE)
        screen->wanted_density = 1;
    device->logged_density = max_int(screen->wanted_density, 1);
}

/* The boot image and the start-up script are sharper when drawn again than when enlarged. */
static void repeat_cold_start(struct device *device)
{
    complaint_handler *complain = device->complain;
    startup_cancel(device);
    device->complain = NULL; /* its faults were logged the first time */
    device->ops->power_on(device);
    device->complain = complain;
    startup_begin(device);
}

static void adopt_density(struct device *device)
{
    int before = device->screen->density;
    device->density_is_due = false;
    screen_adopt_density(device->screen);
    if (device->screen->density == before)
        return;
    if (device->is_as_started && !device->demo)
        repeat_cold_start(device);
    else if (!device->demo)
        device->changed_without_input = true;
}

/* A host can repeat a step down and a Reset at will, so those lines are limited. */
static void log_change(struct device *device, bool is_hosts_doing)
{
    const struct screen *screen = device->screen;
    if (screen->density == device->logged_density)
        return;
    device->logged_density = screen->density;
    if (screen->density < screen->wanted_density)
        log_limited("drawing at density %d: there is no room for the layers at %d", screen->density,
                    screen->wanted_density);
    else if (is_hosts_doing)
        log_limited("drawing at density %d again", screen->density);
    else
        log_info("drawing at density %d", screen->density);
}

void density_follow_panel(struct device *device, int sharp_density)
{
    struct screen *screen = device->screen;
    if (device->options->density == 0 && sharp_density > 0 &&
        sharp_density != screen->wanted_density) {
        screen->wanted_density = sharp_density;
        device->density_is_due = true;
    }
    bool adopts = device->density_is_due && !device->held_by;
    if (adopts)
        adopt_density(device);
    log_change(device, !adopts);
}
