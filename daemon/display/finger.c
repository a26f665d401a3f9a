#include "daemon/display/internal.h"

/* Small hosts have small buffers, and a finger does nothing worth telling more often. */
#define MOVE_INTERVAL (20 * MILLISECOND)

bool finger_would_uncover(const struct display *display)
{
    return display->awaits_host || display->cold_start.startup;
}

/* Nobody presses a key that we hide. */
void finger_take_touch(struct display *display, enum touch_phase phase, int x, int y)
{
    struct finger *finger = &display->finger;
    if (phase == TOUCH_DOWN) {
        finger->has_uncovered = finger_would_uncover(display);
        if (finger->has_uncovered)
            display->heard_at = display->now; /* silence counts from here */
        cold_start_uncover(display);
    }
    bool is_hidden = finger->has_uncovered || display->awaits_host;
    if (!is_hidden || phase == TOUCH_LEFT_DOWN)
        display->family->touch(display, phase, x, y);
}

/* Reports get half of the line's time, and leave the rest to replies. */
void finger_report(struct display *display, const void *bytes, size_t length)
{
    struct finger *finger = &display->finger;
    struct line_settings line = display_port_line(display);
    uint64_t duration = SECOND * length * line_bits_a_byte(&line) / line.baud;
    display_announce(display, bytes, length);
    finger->told_x = finger->x;
    finger->told_y = finger->y;
    finger->quiet_until = max_time(max_time(finger->quiet_until, display->now) + 2 * duration,
                                   display->now + MOVE_INTERVAL);
}

bool finger_move_is_due(struct display *display)
{
    const struct finger *finger = &display->finger;
    uint64_t *again_at = &display->deadlines[DEADLINE_TOUCH];
    *again_at = NEVER;
    if (finger->x == finger->told_x && finger->y == finger->told_y)
        return false;
    if (display->now < finger->quiet_until)
        *again_at = finger->quiet_until;
    else if (display->host == HOST_BUSY || display->host == HOST_STALLED)
        *again_at = display->now + MOVE_INTERVAL;
    return *again_at == NEVER;
}

void finger_archive(struct finger *finger, struct archive *archive)
{
    int *coordinates[] = {&finger->x, &finger->y, &finger->told_x, &finger->told_y};
    for (size_t i = 0; i < ARRAY_LENGTH(coordinates); i++)
        *coordinates[i] = archive_int(archive, *coordinates[i], 0, INT16_MAX);
    finger->is_down = archive_bool(archive, finger->is_down);
    finger->has_uncovered = archive_bool(archive, finger->has_uncovered);
    finger->host_awaits_up = archive_bool(archive, finger->host_awaits_up);
    finger->quiet_until = archive_time(archive, finger->quiet_until);
}
