/* From a finger to an M Display's touch events. */
#include "daemon/clock.h"
#include "daemon/device/mdisplay.h"
#include "protocol/mdisplay/encode.h"

/* Small hosts have small buffers, and a finger does nothing worth telling more often. */
#define MOVE_INTERVAL (20 * MILLISECOND)

/* With so many replies waiting, the host is not reading. Events are never dropped, so they stop. */
#define BACKLOG_LIMIT 1024

static size_t backlog(const struct device *device)
{
    return device->outlet ? device->outlet->backlog(device->send_context) : NO_HOST;
}

static int16_t area_under_finger(struct mdisplay *display)
{
    const struct touch_area *area = touch_areas_at(&display->areas, display->device.screen,
                                                   display->finger.x, display->finger.y);
    return (int16_t)(area ? area->id : MD_WITHOUT_AREA);
}

static void trace_touch(struct device *device, const struct md_touch *touch, const char *note)
{
    uint8_t frame[MD_TOUCH_MAX];
    frame[md_encode_touch(touch, (struct md_mode){0}, frame) - 1] = '\0';
    trace_record(&device->trace,
                 &(struct trace_event){ORIGIN_TOUCH, false, (char *)frame + 1, 0, NULL, note});
}

/* Events get half of the line's time, and leave the rest to replies. */
static void send_touch(struct mdisplay *display, const struct md_touch *touch)
{
    struct device *device = &display->device;
    struct md_finger *finger = &display->finger;
    uint8_t frame[MD_TOUCH_MAX];
    size_t length = md_encode_touch(touch, display->mode, frame);
    device->outlet->send(device->send_context, frame, length);
    device->open_touch =
        (struct open_touch){touch->phase != MD_TOUCH_UP, false, touch->x, touch->y};
    if (finger->quiet_until < device->now)
        finger->quiet_until = device->now;
    finger->quiet_until += 2 * SECOND * length * line_bits_a_byte(&device->line) /
                           device->outlet->baud(device->send_context);
    if (finger->quiet_until < device->now + MOVE_INTERVAL)
        finger->quiet_until = device->now + MOVE_INTERVAL;
    trace_touch(device, touch, NULL);
}

/* It names the key only while the finger is on the one that it pressed. */
static struct md_touch describe_finger(struct mdisplay *display, enum md_touch_phase phase)
{
    const struct md_finger *finger = &display->finger;
    struct md_touch touch = {phase, (int16_t)finger->x, (int16_t)finger->y, finger->pressed_area};
    if (area_under_finger(display) != finger->pressed_area)
        touch.area = MD_WITHOUT_AREA;
    return touch;
}

/* Without an area, so that the host does not take it for a click. */
static void send_owed_release(struct mdisplay *display)
{
    const struct open_touch *open = &display->device.open_touch;
    if (open->is_over && backlog(&display->device) != NO_HOST)
        send_touch(display, &(struct md_touch){MD_TOUCH_UP, (int16_t)open->x, (int16_t)open->y,
                                               MD_WITHOUT_AREA});
}

static void end_touch(struct mdisplay *display, bool is_lifted)
{
    struct device *device = &display->device;
    if (is_lifted && display->finger.is_down && backlog(device) != NO_HOST) {
        struct md_touch touch = describe_finger(display, MD_TOUCH_UP);
        send_touch(display, &touch);
    }
    display->finger.is_down = false;
    device->tick_at = NEVER;
    device->open_touch.is_over = device->open_touch.exists;
    send_owed_release(display);
}

static void begin_touch(struct mdisplay *display)
{
    struct device *device = &display->device;
    display->finger.pressed_area = area_under_finger(display);
    struct md_touch touch = describe_finger(display, MD_TOUCH_DOWN);
    display->finger.is_down = backlog(device) < BACKLOG_LIMIT;
    if (display->finger.is_down)
        send_touch(display, &touch);
    else if (backlog(device) == NO_HOST)
        trace_touch(device, &touch, "it is not sent, since no host is connected");
    else
        trace_touch(device, &touch, "it is not sent, since the host does not read its replies");
}

/* Only the finger's latest place waits for the line. */
static void send_move_when_due(struct mdisplay *display)
{
    struct device *device = &display->device;
    const struct md_finger *finger = &display->finger;
    device->tick_at = NEVER;
    if (!finger->is_down || backlog(device) == NO_HOST ||
        (finger->x == device->open_touch.x && finger->y == device->open_touch.y))
        return;
    if (device->now < finger->quiet_until) {
        device->tick_at = finger->quiet_until;
    } else if (backlog(device) > 0) {
        device->tick_at = device->now + MOVE_INTERVAL;
    } else {
        struct md_touch touch = describe_finger(display, MD_TOUCH_MOVE);
        send_touch(display, &touch);
    }
}

void mdisplay_allow_touch(struct mdisplay *display, bool is_allowed)
{
    display->device.ignores_touches = !is_allowed;
    if (!is_allowed)
        end_touch(display, false);
}

void mdisplay_touch(struct device *device, enum touch_phase phase, int x, int y)
{
    struct mdisplay *display = mdisplay_of(device);
    if (device->ignores_touches)
        return;
    display->finger.x = x;
    display->finger.y = y;
    if (phase == TOUCH_MOVE)
        send_move_when_due(display);
    else
        end_touch(display, phase == TOUCH_UP);
    if (phase == TOUCH_DOWN)
        begin_touch(display);
}

void mdisplay_tick(struct device *device)
{
    send_owed_release(mdisplay_of(device));
    send_move_when_due(mdisplay_of(device));
}
