/* A small file that exists while the host is owed an Up. It outlasts even a cold start, since the
 * host still waits. */
#pragma once

#include "daemon/display/display.h"

struct touch_note {
    int folder;
    bool exists;
};

/* Tells the display of a finger that the last daemon left down. */
void touch_note_read(struct touch_note *note, struct display *display);

/* Call the first before events go out, and the second after, so that no Down is left unnoted. */
void touch_note_write_if_open(struct touch_note *note, const struct finger *finger);
void touch_note_remove_if_closed(struct touch_note *note, const struct finger *finger);
