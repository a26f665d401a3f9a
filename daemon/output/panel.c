#include "daemon/output/panel.h"

#include "base/language.h"
#include "daemon/output/backlight.h"
#include "daemon/output/console.h"
#include "daemon/output/presenter.h"
#include "daemon/system/clock.h"
#include "daemon/system/hotplug.h"
#include "daemon/system/log.h"
#include "daemon/system/trouble.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#define RETRY_INTERVAL SECOND /* no event says that another DRM master has let go */
#define FLIP_PATIENCE SECOND  /* a flip's event can be lost with its connector */

struct panel {
    struct screen *screen;
    const struct output_options *options;
    panel_handler *on_found;
    void *context;
    struct hotplug hotplug, accessory_hotplug;
    struct timer timer; /* for the next frame, or without a scanout for the next try */
    struct trouble trouble, backlight_trouble, console_trouble;
    struct scanout *scanout;
    sd_event_source *events;
    struct presenter presenter;
    struct backlight backlight;
    struct console console;
    const struct notice *notice;
    bool announced;
    uint64_t last_frame_at, frame_count;
};

static void close_scanout(struct panel *panel)
{
    if (!panel->scanout)
        return;
    backlight_release(&panel->backlight);
    presenter_finish(&panel->presenter);
    panel->events = sd_event_source_disable_unref(panel->events);
    panel->scanout->ops->destroy(panel->scanout);
    panel->scanout = NULL;
    console_release(&panel->console);
}

static void lose_scanout(struct panel *panel, int error)
{
    if (!trouble_exists(&panel->trouble))
        log_limited_info("lost %s: %s", panel->scanout->name, strerror(-error));
    trouble_note(&panel->trouble,
                 error == -EINVAL ? _("cannot show a frame on %s: %s; try another --mode")
                                  : _("cannot show a frame on %s: %s"),
                 panel->scanout->name, strerror(-error));
    close_scanout(panel);
    timer_set(&panel->timer, clock_now() + RETRY_INTERVAL);
}

static void find_backlight(struct panel *panel)
{
    const char *name = panel->options->backlight ? panel->options->backlight : "auto";
    struct cause cause;
    if (panel->backlight.path[0] || strcmp(name, "software") == 0 ||
        (strcmp(name, "auto") == 0 && panel->scanout->external))
        return;
    int result = backlight_find(&panel->backlight, name, &cause);
    if (result < 0 && result != -ENODEV)
        trouble_note(&panel->backlight_trouble, _("dimming in software: %s"), cause.text);
    else
        trouble_end(&panel->backlight_trouble);
}

static void silence_console(struct panel *panel)
{
    struct cause cause;
    if (!panel->scanout->shares_console || panel->console.is_silenced)
        return;
    int result = console_silence(&panel->console, &cause);
    if (result == 0) {
        trouble_end(&panel->console_trouble);
        presenter_invalidate(&panel->presenter);
    } else if (result != -ENOENT) {
        trouble_note(&panel->console_trouble, "%s", cause.text);
    }
}

static uint8_t wanted_level(const struct panel *panel)
{
    return panel->notice && !panel->notice->keeps_backlight ? UINT8_MAX : panel->screen->backlight;
}

static uint8_t software_brightness(const struct panel *panel)
{
    return backlight_pixel_brightness(&panel->backlight, wanted_level(panel));
}

static bool backlight_is_behind(const struct panel *panel)
{
    return panel->backlight.path[0] && panel->backlight.level != wanted_level(panel);
}

static void show_frame(struct panel *panel)
{
    struct cause cause;
    panel->last_frame_at = clock_now();
    panel->scanout->flip_pending = false;
    if (backlight_is_behind(panel) &&
        backlight_set(&panel->backlight, wanted_level(panel), &cause) < 0)
        trouble_note(&panel->backlight_trouble, _("dimming in software: %s"), cause.text);
    if (!presenter_is_behind(&panel->presenter, software_brightness(panel)))
        return;
    int result = presenter_show(&panel->presenter, software_brightness(panel));
    if (result == -EBUSY)
        return;
    if (result < 0) {
        lose_scanout(panel, result);
        return;
    }
    panel->frame_count++;
    if (!panel->announced)
        log_info("showing on %s", panel->scanout->name);
    panel->announced = true;
    trouble_end(&panel->trouble);
}

void panel_refresh(struct panel *panel)
{
    const struct scanout *scanout = panel->scanout;
    if (!scanout)
        return;
    /* Some drivers complete a flip at once, so the pace cannot be left to them. */
    uint64_t wait = scanout->flip_pending ? FLIP_PATIENCE : scanout->frame_time;
    bool behind = presenter_is_behind(&panel->presenter, software_brightness(panel)) ||
                  backlight_is_behind(panel);
    timer_set(&panel->timer, behind ? panel->last_frame_at + wait : NEVER);
}

static int on_scanout_event(sd_event_source *source, int fd, uint32_t events, void *context)
{
    struct panel *panel = context;
    (void)source;
    (void)fd;
    int result =
        events & (EPOLLHUP | EPOLLERR) ? -ENODEV : panel->scanout->ops->read_events(panel->scanout);
    if (result < 0)
        lose_scanout(panel, result);
    panel_refresh(panel);
    return 0;
}

static int open_scanout(struct panel *panel, struct cause *cause)
{
    const struct output_options *options = panel->options;
    if (options->kind == OUTPUT_FBDEV)
        return fbdev_scanout_open(&panel->scanout, options, cause);
    int result = drm_scanout_open(&panel->scanout, options, cause);
    if (!output_falls_back_to_fbdev(options, result))
        return result;
    struct cause fbdev_cause;
    int fbdev_result = fbdev_scanout_open(&panel->scanout, options, &fbdev_cause);
    if (fbdev_result == -ENODEV)
        return result;
    if (fbdev_result < 0)
        *cause = fbdev_cause;
    return fbdev_result;
}

static void try_open(struct panel *panel)
{
    struct cause cause;
    int result = open_scanout(panel, &cause);
    if (result < 0) {
        if (!trouble_exists(&panel->trouble))
            log_info("no panel yet; the picture appears when one does");
        trouble_note(&panel->trouble, _("still no panel: %s"), cause.text);
        timer_set(&panel->timer,
                  result == -EBUSY || result == -ENOMEM ? clock_now() + RETRY_INTERVAL : NEVER);
        return;
    }
    struct scanout *scanout = panel->scanout;
    struct mounting mounting = panel->options->mounting;
    if (!panel->options->has_rotation)
        mounting.rotation = scanout->upright_rotation;
    presenter_init(&panel->presenter, panel->screen, scanout, mounting);
    presenter_set_notice(&panel->presenter, panel->notice);
    panel->announced = false;
    struct view view = view_layout(panel->screen, mounting, scanout->width, scanout->height);
    panel->on_found(panel->context, view.sharp_density);
    find_backlight(panel);
    silence_console(panel);
    if (scanout->event_fd >= 0)
        result = sd_event_add_io(SD_EVENT_DEFAULT, &panel->events, scanout->event_fd, EPOLLIN,
                                 on_scanout_event, panel);
    if (result < 0)
        lose_scanout(panel, result);
    panel_refresh(panel);
}

static void on_timer(struct timer *timer)
{
    struct panel *panel = CONTAINER_OF(timer, struct panel, timer);
    if (panel->scanout)
        show_frame(panel);
    else
        try_open(panel);
    panel_refresh(panel);
}

static void on_hotplug(struct hotplug *hotplug)
{
    struct panel *panel = CONTAINER_OF(hotplug, struct panel, hotplug);
    if (panel->scanout && !panel->scanout->ops->revalidate(panel->scanout, panel->options)) {
        log_info("%s has gone or changed", panel->scanout->name);
        close_scanout(panel);
    }
    if (!panel->scanout) {
        try_open(panel);
        return;
    }
    presenter_invalidate(&panel->presenter);
    panel_refresh(panel);
}

/* The backlight and the console may get their permissions after the panel. They are watched apart
 * from it, because setting a brightness raises an event too. */
static void on_accessory_hotplug(struct hotplug *hotplug)
{
    struct panel *panel = CONTAINER_OF(hotplug, struct panel, accessory_hotplug);
    if (!panel->scanout)
        return;
    find_backlight(panel);
    silence_console(panel);
    panel_refresh(panel);
}

int panel_create(struct panel **panel, struct screen *screen, const struct output_options *options,
                 panel_handler *on_found, void *context, struct cause *cause)
{
    static const char *const displays[] = {"drm", "graphics", NULL};
    static const char *const accessories[] = {"backlight", "tty", NULL};
    struct panel *made = calloc(1, sizeof *made);
    if (!made)
        return FAIL_NO_MEMORY(cause);
    timer_init(&made->timer, on_timer);
    trouble_init(&made->trouble);
    trouble_init(&made->backlight_trouble);
    trouble_init(&made->console_trouble);
    made->screen = screen;
    made->options = options;
    made->on_found = on_found;
    made->context = context;
    hotplug_init(&made->hotplug, displays, on_hotplug);
    hotplug_init(&made->accessory_hotplug, accessories, on_accessory_hotplug);
    try_open(made);
    *panel = made;
    return 0;
}

void panel_destroy(struct panel *panel)
{
    if (!panel)
        return;
    close_scanout(panel);
    hotplug_finish(&panel->hotplug);
    hotplug_finish(&panel->accessory_hotplug);
    trouble_log(&panel->trouble);
    trouble_log(&panel->backlight_trouble);
    trouble_log(&panel->console_trouble);
    free(panel);
}

void panel_show_notice(struct panel *panel, const struct notice *notice)
{
    panel->notice = notice;
    if (panel->scanout)
        presenter_set_notice(&panel->presenter, notice);
    panel_refresh(panel);
}

bool panel_has_strip_at(const struct panel *panel, int x, int y)
{
    const struct notice_sheet *sheet = &panel->presenter.sheet;
    return panel->scanout && sheet->projector && sheet->place != NOTICE_OVER_ALL &&
           box_contains(sheet->view.picture, box_at(x, y, 1, 1));
}

void panel_move_strip(struct panel *panel)
{
    panel->presenter.has_strip_at_top = !panel->presenter.has_strip_at_top;
    panel_show_notice(panel, panel->notice);
}

const char *panel_name(const struct panel *panel)
{
    return panel->scanout ? panel->scanout->name : NULL;
}

const struct view *panel_view(const struct panel *panel)
{
    return panel->scanout && panel->presenter.projector ? &panel->presenter.view : NULL;
}

uint64_t panel_frame_count(const struct panel *panel)
{
    return panel->frame_count;
}
