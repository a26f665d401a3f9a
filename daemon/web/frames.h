/* Finds where one picture ends and the next begins. A recording has no timing, so this goes by what
 * the commands do. */
#pragma once

#include "daemon/display/outlet.h"

#define FRAME_PLACE_LIMIT 64

enum frame_end { FRAME_GOES_ON, FRAME_ENDED_BEFORE, FRAME_ENDS_AFTER };

struct frame_finder {
    bool has_drawn, is_frozen;
    uint32_t places[FRAME_PLACE_LIMIT]; /* hashes of this frame's commands that name a place */
    size_t place_count;
};

/* Takes each accepted command, spelled out, and whether it left the screen frozen. */
enum frame_end frame_finder_take(struct frame_finder *finder, const struct outcome *outcome,
                                 bool is_frozen);
