/* A small file that exists while the host is owed an Up. A checkpoint for each touch would hold up
 * the host's answer to it. */
#pragma once

#include "daemon/display/display.h"

struct touch_note {
    int folder;
    bool exists;
};

/* What the last daemon left open. That finger is gone. */
struct open_touch touch_note_read(struct touch_note *note, const struct screen *screen);

/* Call the first before events go out, and the second after, so that no Down is left unnoted. */
void touch_note_write_if_open(struct touch_note *note, const struct open_touch *touch);
void touch_note_remove_if_closed(struct touch_note *note, const struct open_touch *touch);
