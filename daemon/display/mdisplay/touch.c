/* From a finger to an M Display's touch events. */
#include "daemon/display/mdisplay/mdisplay.h"
#include "protocol/mdisplay/encode.h"

/* In the dark nobody can see a key. The host still hears of the touch, and can light the screen. */
static int16_t area_at(struct mdisplay *md, int x, int y)
{
    if (md->display.screen->backlight == 0)
        return MD_WITHOUT_AREA;
    const struct touch_area *area = touch_areas_at(&md->areas, md->display.screen, x, y);
    return (int16_t)(area ? area->id : MD_WITHOUT_AREA);
}

static int16_t area_under_finger(struct mdisplay *md)
{
    return area_at(md, md->display.finger.x, md->display.finger.y);
}

int mdisplay_area_at(struct display *display, int x, int y, bool *has_areas)
{
    struct mdisplay *md = mdisplay_of(display);
    *has_areas = md->areas.defined.count > 0;
    return area_at(md, x, y);
}

/* It names the key only while the finger is on the one that it pressed. */
static struct md_touch describe_finger(struct mdisplay *md, enum md_touch_phase phase)
{
    const struct finger *finger = &md->display.finger;
    struct md_touch touch = {phase, (int16_t)finger->x, (int16_t)finger->y, md->pressed_area};
    if (area_under_finger(md) != md->pressed_area)
        touch.area = MD_WITHOUT_AREA;
    return touch;
}

static void trace_touch(struct mdisplay *md, enum md_touch_phase phase, const char *note)
{
    struct md_touch touch = describe_finger(md, phase);
    uint8_t frame[MD_TOUCH_MAX];
    frame[md_encode_touch(&touch, (struct md_mode){0}, frame) - 1] = '\0';
    display_trace(&md->display,
                  &(struct outcome){ORIGIN_TOUCH, .command = (char *)frame + 1, .note = note});
}

static void send_touch(struct mdisplay *md, enum md_touch_phase phase)
{
    struct md_touch touch = describe_finger(md, phase);
    uint8_t frame[MD_TOUCH_MAX];
    finger_report(&md->display, frame, md_encode_touch(&touch, md->mode, frame));
    md->display.finger.host_awaits_up = phase != MD_TOUCH_UP;
    trace_touch(md, phase, NULL);
}

/* An Up that is still owed has no area, so that the host does not take it for a click. */
static void end_touch(struct mdisplay *md)
{
    struct finger *finger = &md->display.finger;
    finger->is_down = false;
    md->pressed_area = MD_WITHOUT_AREA;
    md->display.deadlines[DEADLINE_TOUCH] = NEVER;
    if (!finger->host_awaits_up || md->display.host == HOST_ABSENT)
        return;
    finger->x = finger->told_x;
    finger->y = finger->told_y;
    send_touch(md, MD_TOUCH_UP);
}

static void begin_touch(struct mdisplay *md)
{
    enum host_state host = md->display.host;
    md->pressed_area = area_under_finger(md);
    md->display.finger.is_down = host == HOST_FREE || host == HOST_BUSY;
    if (host == HOST_ABSENT)
        trace_touch(md, MD_TOUCH_DOWN, "it is not sent, since no host is connected");
    else if (host == HOST_STALLED)
        trace_touch(md, MD_TOUCH_DOWN, "it is not sent, since the host does not read its replies");
    else
        send_touch(md, MD_TOUCH_DOWN);
}

static bool host_follows_finger(const struct display *display)
{
    return display->finger.is_down && display->host != HOST_ABSENT;
}

void mdisplay_allow_touch(struct mdisplay *md, bool is_allowed)
{
    md->display.finger.is_ignored = !is_allowed;
    if (!is_allowed)
        end_touch(md);
}

void mdisplay_touch(struct display *display, enum touch_phase phase, int x, int y)
{
    struct mdisplay *md = mdisplay_of(display);
    struct finger *finger = &display->finger;
    if (phase == TOUCH_LEFT_DOWN) {
        *finger =
            (struct finger){finger->is_ignored, .told_x = x, .told_y = y, .host_awaits_up = true};
        return;
    }
    if (finger->is_ignored)
        return;
    if (phase == TOUCH_DOWN || phase == TOUCH_LOST)
        end_touch(md);
    finger->x = x;
    finger->y = y;
    if (phase == TOUCH_DOWN) {
        begin_touch(md);
    } else if (phase == TOUCH_MOVE && host_follows_finger(display) && finger_move_is_due(display)) {
        send_touch(md, MD_TOUCH_MOVE);
    } else if (phase == TOUCH_UP) {
        if (host_follows_finger(display))
            send_touch(md, MD_TOUCH_UP);
        end_touch(md);
    }
}

void mdisplay_expire(struct display *display, enum deadline which)
{
    if (which != DEADLINE_TOUCH)
        return;
    if (finger_owes_up(&display->finger))
        end_touch(mdisplay_of(display));
    else if (host_follows_finger(display) && finger_move_is_due(display))
        send_touch(mdisplay_of(display), MD_TOUCH_MOVE);
}
