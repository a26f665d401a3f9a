#include "daemon/resume/touch_note.h"

#include <fcntl.h>
#include <unistd.h>

#define NAME "touch"
#define FLAGS (O_CLOEXEC | O_NOCTTY | O_NONBLOCK | O_NOFOLLOW)

/* The file's being there is what counts, so one that is cut short stands for 0, 0. */
void touch_note_read(struct touch_note *note, struct display *display)
{
    const struct screen *screen = display->screen;
    uint32_t place[2] = {0, 0};
    int fd = openat(note->folder, NAME, O_RDONLY | FLAGS);
    note->exists = fd >= 0;
    if (!note->exists)
        return;
    bool is_whole = read(fd, place, sizeof place) == sizeof place &&
                    place[0] < (uint32_t)screen->width && place[1] < (uint32_t)screen->height;
    close(fd);
    if (display->family->touch)
        display_apply(display,
                      &(struct event){EVENT_TOUCH, ORIGIN_TOUCH, display->now,
                                      .value = TOUCH_LEFT_DOWN, .x = is_whole ? (int)place[0] : 0,
                                      .y = is_whole ? (int)place[1] : 0});
}

void touch_note_write_if_open(struct touch_note *note, const struct finger *finger)
{
    const uint32_t place[2] = {(uint32_t)finger->told_x, (uint32_t)finger->told_y};
    if (!finger->host_awaits_up || note->exists)
        return;
    note->exists = true; /* a failure is not retried for every command */
    int fd = openat(note->folder, NAME, O_WRONLY | O_CREAT | O_TRUNC | FLAGS, 0600);
    if (fd < 0)
        return;
    ssize_t unused = write(fd, place, sizeof place);
    (void)unused;
    close(fd);
}

void touch_note_remove_if_closed(struct touch_note *note, const struct finger *finger)
{
    if (finger->host_awaits_up || !note->exists)
        return;
    note->exists = false;
    unlinkat(note->folder, NAME, 0);
}
