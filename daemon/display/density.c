/* Keeps the density as near to what the configuration and the panel ask for as there is room. */
#include "daemon/display/internal.h"
#include "render/screen_density.h"

#include <unistd.h>

#define MEMORY_SHARE 4 /* a density above 1 may count on a quarter of the machine's memory */

void density_init(struct display *display)
{
    struct screen *screen = display->screen;
    uint64_t memory = (uint64_t)sysconf(_SC_PHYS_PAGES) * (uint64_t)sysconf(_SC_PAGESIZE);
    uint64_t share = memory / MEMORY_SHARE;
    screen->colors = display->config.colors;
    screen->density_budget = share < DENSITY_BUDGET_LIMIT ? (size_t)share : DENSITY_BUDGET_LIMIT;
    screen->wanted_density = display->config.density;
    display->announced_density = max_int(screen->wanted_density, 1);
}

/* Without a panel the sharp density is 0, which changes nothing: a monitor that is switched off for
 * the night must not cost the picture its detail. */
void density_follow_panel(struct display *display, int sharp_density)
{
    struct screen *screen = display->screen;
    if (display->config.density == 0 && sharp_density > 0 &&
        sharp_density != screen->wanted_density) {
        screen->wanted_density = sharp_density;
        display->density_is_due = true;
    }
}

void density_settle(struct display *display)
{
    struct screen *screen = display->screen;
    bool is_hosts_doing = !display->density_is_due;
    if (display->density_is_due) {
        const struct cold_start *start = &display->cold_start;
        int before = screen->density;
        screen_adopt_density(screen);
        /* The boot image and the start-up script are sharper drawn again than enlarged. */
        if (screen->density != before && start->is_intact && !start->demo)
            cold_start_repeat(display);
    }
    display->density_is_due = false;
    if (screen->density == display->announced_density)
        return;
    display->announced_density = screen->density;
    if (screen->density < screen->wanted_density)
        display_say(display, REMARK_WARNING,
                    "drawing at density %d: there is no room for the layers at %d", screen->density,
                    screen->wanted_density);
    else if (is_hosts_doing)
        display_say(display, REMARK_WARNING, "drawing at density %d again", screen->density);
    else
        display_say(display, REMARK_NEWS, "drawing at density %d", screen->density);
}
