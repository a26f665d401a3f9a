#include "daemon/touch/touch.h"

#include "daemon/system/hotplug.h"
#include "daemon/system/log.h"
#include "daemon/system/trouble.h"
#include "daemon/touch/sensor.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <sys/stat.h>

#define SENSOR_LIMIT 4

struct touch {
    struct pump *pump;
    struct panel *panel;
    const struct touch_options *options;
    struct hotplug hotplug;
    struct trouble trouble;
    struct slot {
        struct touch *touch;
        struct sensor sensor;
        dev_t number;
        sd_event_source *source;
    } slots[SENSOR_LIMIT];
};

static int to_pixel(const double row[3], struct sensor_touch at, int size)
{
    double part = row[0] * at.x + row[1] * at.y + row[2];
    return (int)fmax(0, fmin(part * size, size - 1));
}

static void pass_on(struct touch *touch, struct sensor_touch at)
{
    const struct display *display = touch->pump->display;
    const struct view *view = touch->panel ? panel_view(touch->panel) : NULL;
    box_t area = view ? view->panel : screen_bounds(display->screen);
    int x = to_pixel(touch->options->matrix, at, box_width(area));
    int y = to_pixel(touch->options->matrix + 3, at, box_height(area));
    /* With a PTY and no panel this is someone's desktop, and the touch is meant for that. */
    bool is_ours = view || touch->options->device ||
                   (touch->pump->link_kind && touch->pump->link_kind->is_uart);
    enum touch_phase phase = !at.is_down ? TOUCH_UP : at.was_down ? TOUCH_MOVE : TOUCH_DOWN;
    bool is_forced_up = phase == TOUCH_UP && at.is_made_up;
    /* A key under a strip cannot be seen, so a tap there only moves the strip away. It moves as the
     * finger lifts, which then cannot slip onto that key. A covered screen takes any touch. */
    bool is_on_strip = view && !display->screen->cover && panel_has_strip_at(touch->panel, x, y);
    if (is_on_strip && phase == TOUCH_UP)
        panel_move_strip(touch->panel);
    if (is_ours && !is_forced_up && !is_on_strip && (!view || view_point_to_screen(view, &x, &y)))
        pump_touch(touch->pump, phase, x, y);
    else if (phase == TOUCH_UP)
        pump_touch(touch->pump, TOUCH_LOST, 0, 0);
}

static void release(struct slot *slot)
{
    slot->source = sd_event_source_disable_unref(slot->source);
    sensor_close(&slot->sensor);
}

static void rescan(struct hotplug *hotplug);

static int on_ready(sd_event_source *source, int fd, uint32_t events, void *context)
{
    struct slot *slot = context;
    struct sensor_touch at;
    int result;
    (void)source;
    (void)fd;
    while ((result = sensor_next(&slot->sensor, &at)) > 0)
        pass_on(slot->touch, at);
    if (result < 0 || events & (EPOLLHUP | EPOLLERR)) {
        log_limited("lost the touchscreen %s", libevdev_get_name(slot->sensor.evdev));
        if (slot->sensor.was_down)
            pump_touch(slot->touch->pump, TOUCH_LOST, 0, 0);
        release(slot);
        if (result == -ENODEV) /* its successor may already have its number */
            rescan(&slot->touch->hotplug);
    }
    return 0;
}

static int adopt(struct touch *touch, const char *path, struct cause *cause)
{
    struct stat status = {0};
    struct slot *vacant = NULL;
    stat(path, &status);
    for (struct slot *slot = touch->slots; slot < touch->slots + SENSOR_LIMIT; slot++) {
        if (!slot->source)
            vacant = slot;
        else if (slot->number == status.st_rdev)
            return 0;
    }
    if (!vacant)
        return FAIL(cause, -EMFILE, "%s: only %d touchscreens are used", path, SENSOR_LIMIT);
    *vacant = (struct slot){.touch = touch, .number = status.st_rdev};
    int result = sensor_open(&vacant->sensor, path, cause);
    if (result < 0)
        return result;
    if (sd_event_add_io(SD_EVENT_DEFAULT, &vacant->source, libevdev_get_fd(vacant->sensor.evdev),
                        EPOLLIN, on_ready, vacant) < 0) {
        release(vacant);
        return FAIL_NO_MEMORY(cause);
    }
    log_limited_info("taking touches from %s (%s)", path, libevdev_get_name(vacant->sensor.evdev));
    trouble_end(&touch->trouble);
    return 0;
}

static void rescan(struct hotplug *hotplug)
{
    struct touch *touch = CONTAINER_OF(hotplug, struct touch, hotplug);
    struct cause cause;
    if (touch->options->device) {
        if (adopt(touch, touch->options->device, &cause) < 0)
            trouble_note(&touch->trouble, "waiting for the touchscreen: %s", cause.text);
        return;
    }
    for (struct devices all = devices_of("input", "event*"); devices_next(&all);) {
        const char *path = udev_device_get_devnode(all.device);
        if (path && adopt(touch, path, &cause) < 0 &&
            udev_device_get_property_value(all.device, "ID_INPUT_TOUCHSCREEN"))
            trouble_note(&touch->trouble, "no touches: %s", cause.text);
    }
}

int touch_create(struct touch **touch, struct pump *pump, struct panel *panel,
                 const struct options *options, struct cause *cause)
{
    static const char *const subsystems[] = {"input", NULL};
    if (!pump->display->family->touch || options->touch.disabled ||
        !(panel || options->touch.device || link_need(&options->link) == NEEDS_UART))
        return 0;
    struct touch *made = *touch = malloc(sizeof *made);
    if (!made)
        return FAIL_NO_MEMORY(cause);
    *made = (struct touch){.pump = pump, .panel = panel, .options = &options->touch};
    trouble_init(&made->trouble);
    hotplug_init(&made->hotplug, subsystems, rescan);
    rescan(&made->hotplug);
    return 0;
}

void touch_destroy(struct touch *touch)
{
    if (!touch)
        return;
    for (size_t i = 0; i < SENSOR_LIMIT; i++)
        release(&touch->slots[i]);
    hotplug_finish(&touch->hotplug);
    trouble_log(&touch->trouble);
    free(touch);
}
