/* From a finger to an M Display's touch events. */
#include "daemon/display/mdisplay/mdisplay.h"
#include "daemon/system/clock.h"
#include "protocol/mdisplay/encode.h"

/* Small hosts have small buffers, and a finger does nothing worth telling more often. */
#define MOVE_INTERVAL (20 * MILLISECOND)

/* With so many replies waiting, the host is not reading. Events are never dropped, so they stop. */
#define BACKLOG_LIMIT 1024

static size_t backlog(const struct display *display)
{
    return display->outlet ? display->outlet->backlog(display->send_context) : NO_HOST;
}

static int16_t area_under_finger(struct mdisplay *md)
{
    const struct touch_area *area =
        touch_areas_at(&md->areas, md->display.screen, md->finger.x, md->finger.y);
    return (int16_t)(area ? area->id : MD_WITHOUT_AREA);
}

static void trace_touch(struct display *display, const struct md_touch *touch, const char *note)
{
    uint8_t frame[MD_TOUCH_MAX];
    frame[md_encode_touch(touch, (struct md_mode){0}, frame) - 1] = '\0';
    trace_record(&display->trace,
                 &(struct trace_event){ORIGIN_TOUCH, false, (char *)frame + 1, 0, NULL, note});
}

/* Events get half of the line's time, and leave the rest to replies. */
static void send_touch(struct mdisplay *md, const struct md_touch *touch)
{
    struct display *display = &md->display;
    struct md_finger *finger = &md->finger;
    uint8_t frame[MD_TOUCH_MAX];
    size_t length = md_encode_touch(touch, md->mode, frame);
    display->outlet->send(display->send_context, frame, length);
    display->open_touch =
        (struct open_touch){touch->phase != MD_TOUCH_UP, false, touch->x, touch->y};
    if (finger->quiet_until < display->now)
        finger->quiet_until = display->now;
    finger->quiet_until += 2 * SECOND * length * line_bits_a_byte(&display->line) /
                           display->outlet->baud(display->send_context);
    if (finger->quiet_until < display->now + MOVE_INTERVAL)
        finger->quiet_until = display->now + MOVE_INTERVAL;
    trace_touch(display, touch, NULL);
}

/* It names the key only while the finger is on the one that it pressed. */
static struct md_touch describe_finger(struct mdisplay *md, enum md_touch_phase phase)
{
    const struct md_finger *finger = &md->finger;
    struct md_touch touch = {phase, (int16_t)finger->x, (int16_t)finger->y, finger->pressed_area};
    if (area_under_finger(md) != finger->pressed_area)
        touch.area = MD_WITHOUT_AREA;
    return touch;
}

/* Without an area, so that the host does not take it for a click. */
static void send_owed_release(struct mdisplay *md)
{
    const struct open_touch *open = &md->display.open_touch;
    if (open->is_over && backlog(&md->display) != NO_HOST)
        send_touch(md, &(struct md_touch){MD_TOUCH_UP, (int16_t)open->x, (int16_t)open->y,
                                          MD_WITHOUT_AREA});
}

static void end_touch(struct mdisplay *md, bool is_lifted)
{
    struct display *display = &md->display;
    if (is_lifted && md->finger.is_down && backlog(display) != NO_HOST) {
        struct md_touch touch = describe_finger(md, MD_TOUCH_UP);
        send_touch(md, &touch);
    }
    md->finger.is_down = false;
    display->tick_at = NEVER;
    display->open_touch.is_over = display->open_touch.exists;
    send_owed_release(md);
}

static void begin_touch(struct mdisplay *md)
{
    struct display *display = &md->display;
    md->finger.pressed_area = area_under_finger(md);
    struct md_touch touch = describe_finger(md, MD_TOUCH_DOWN);
    md->finger.is_down = backlog(display) < BACKLOG_LIMIT;
    if (md->finger.is_down)
        send_touch(md, &touch);
    else if (backlog(display) == NO_HOST)
        trace_touch(display, &touch, "it is not sent, since no host is connected");
    else
        trace_touch(display, &touch, "it is not sent, since the host does not read its replies");
}

/* Only the finger's latest place waits for the line. */
static void send_move_when_due(struct mdisplay *md)
{
    struct display *display = &md->display;
    const struct md_finger *finger = &md->finger;
    display->tick_at = NEVER;
    if (!finger->is_down || backlog(display) == NO_HOST ||
        (finger->x == display->open_touch.x && finger->y == display->open_touch.y))
        return;
    if (display->now < finger->quiet_until) {
        display->tick_at = finger->quiet_until;
    } else if (backlog(display) > 0) {
        display->tick_at = display->now + MOVE_INTERVAL;
    } else {
        struct md_touch touch = describe_finger(md, MD_TOUCH_MOVE);
        send_touch(md, &touch);
    }
}

void mdisplay_allow_touch(struct mdisplay *md, bool is_allowed)
{
    md->display.ignores_touches = !is_allowed;
    if (!is_allowed)
        end_touch(md, false);
}

void mdisplay_touch(struct display *display, enum touch_phase phase, int x, int y)
{
    struct mdisplay *md = mdisplay_of(display);
    if (display->ignores_touches)
        return;
    md->finger.x = x;
    md->finger.y = y;
    if (phase == TOUCH_MOVE)
        send_move_when_due(md);
    else
        end_touch(md, phase == TOUCH_UP);
    if (phase == TOUCH_DOWN)
        begin_touch(md);
}

void mdisplay_tick(struct display *display)
{
    send_owed_release(mdisplay_of(display));
    send_move_when_due(mdisplay_of(display));
}
