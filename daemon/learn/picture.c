#include "daemon/learn/picture.h"

#include "base/replace_file.h"
#include "daemon/display/display.h"
#include "render/image/png_write.h"

#include <limits.h>

static int write_png(void *context, FILE *stream)
{
    const struct display *display = context;
    return screen_write_png(display->screen, display->config.density, stream);
}

int picture_save(const struct options *options, const char *script, struct cause *cause)
{
    struct display_config config = options_for_display(options);
    struct display *display;
    char path[PATH_MAX];
    config.startup = script;
    config.density = config_snapshot_density(&config);
    int result = display_create(&display, &config, NULL, 0, cause);
    if (result < 0)
        return result;
    display_apply(display, &(struct event){.kind = EVENT_START, .origin = ORIGIN_STARTUP});
    while (display->cold_start.startup)
        display_skip_ahead(display);
    /* These uncover the screen, and take a splash screen off it. */
    display_apply(display, &(struct event){EVENT_START, ORIGIN_SCRIPT, .time = display->now});
    display_apply(display, &(struct event){EVENT_HOST_LEFT, ORIGIN_HOST, .time = display->now});
    display_present(display);
    snprintf(path, sizeof path, "%s.png", script);
    result = replace_file(path, 0, write_png, display, cause);
    display_destroy(display);
    return result;
}
