/* A finger on the panel, and the pace at which the host hears of it. */
#pragma once

#include "daemon/display/outlet.h"
#include "render/archive.h"

struct finger {
    bool is_ignored; /* for now, at the host's wish */
    bool is_down;
    bool has_uncovered; /* this touch uncovered the screen, so it is not sent */
    int x, y;
    int told_x, told_y;   /* in the last report */
    bool host_awaits_up;  /* it was sent a Down, and is owed the Up even by the next daemon */
    uint64_t quiet_until; /* no Move goes out before */
};

/* Whether a touch would only uncover the screen. */
bool finger_would_uncover(const struct display *display);

/* Sends the finger's place, as the family spells it. */
void finger_report(struct display *display, const void *bytes, size_t length);

/* Whether a Move should be reported now. If it has to wait, DEADLINE_TOUCH says when to ask again,
 * so only the finger's latest place goes out. */
bool finger_move_is_due(struct display *display);

void finger_archive(struct finger *finger, struct archive *archive);

/* That Up only waits for a host. */
static inline bool finger_owes_up(const struct finger *finger)
{
    return finger->host_awaits_up && !finger->is_down;
}
