#include "daemon/display/display.h"

/* Small hosts have small buffers, and a finger does nothing worth telling more often. */
#define MOVE_INTERVAL (20 * MILLISECOND)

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
    finger->host_awaits_up = archive_bool(archive, finger->host_awaits_up);
    finger->quiet_until = archive_time(archive, finger->quiet_until);
}
