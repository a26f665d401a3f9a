#include "daemon/display/density.h"

#include "daemon/display/startup.h"
#include "daemon/system/log.h"
#include "render/screen_density.h"

#include <unistd.h>

#define MEMORY_SHARE 4 /* a density above 1 may count on a quarter of the machine's memory */

static size_t memory_budget(void)
{
    uint64_t bytes = (uint64_t)sysconf(_SC_PHYS_PAGES) * (uint64_t)sysconf(_SC_PAGESIZE);
    return bytes / MEMORY_SHARE < DENSITY_BUDGET_LIMIT ? (size_t)(bytes / MEMORY_SHARE)
                                                       : DENSITY_BUDGET_LIMIT;
}

void density_init(struct display *display)
{
    const struct options *options = display->options;
    struct screen *screen = display->screen;
    screen->colors = options->colors;
    screen->density_budget = memory_budget();
    screen->wanted_density = options->density;
    if (options->density == 0 && options->output.kind == OUTPUT_NONE)
        screen->wanted_density = 1;
    display->logged_density = max_int(screen->wanted_density, 1);
}

/* The boot image and the start-up script are sharper when drawn again than when enlarged. */
static void repeat_cold_start(struct display *display)
{
    complaint_handler *complain = display->complain;
    startup_cancel(display);
    display->complain = NULL; /* its faults were logged the first time */
    display->ops->power_on(display);
    display->complain = complain;
    startup_begin(display);
}

static void adopt_density(struct display *display)
{
    int before = display->screen->density;
    display->density_is_due = false;
    screen_adopt_density(display->screen);
    if (display->screen->density == before)
        return;
    if (display->is_as_started && !display->demo)
        repeat_cold_start(display);
    else if (!display->demo)
        display->changed_without_input = true;
}

/* A host can repeat a step down and a Reset at will, so those lines are limited. */
static void log_change(struct display *display, bool is_hosts_doing)
{
    const struct screen *screen = display->screen;
    if (screen->density == display->logged_density)
        return;
    display->logged_density = screen->density;
    if (screen->density < screen->wanted_density)
        log_limited("drawing at density %d: there is no room for the layers at %d", screen->density,
                    screen->wanted_density);
    else if (is_hosts_doing)
        log_limited("drawing at density %d again", screen->density);
    else
        log_info("drawing at density %d", screen->density);
}

void density_follow_panel(struct display *display, int sharp_density)
{
    struct screen *screen = display->screen;
    if (display->options->density == 0 && sharp_density > 0 &&
        sharp_density != screen->wanted_density) {
        screen->wanted_density = sharp_density;
        display->density_is_due = true;
    }
    bool adopts = display->density_is_due && !display->held_by;
    if (adopts)
        adopt_density(display);
    log_change(display, !adopts);
}
