/* All that a daemon knows at one moment between drawings. */
#pragma once

#include "daemon/display/display.h"
#include "daemon/link/input.h"

struct checkpoint {
    struct display *display;
    struct input *input; /* which has yet to run */
    struct tile_store *tiles;
    bool is_warm; /* otherwise nothing has run yet, and the display is left out */
    bool is_of_this_boot;
};

/* The caller frees the bytes, also after a failure. */
int checkpoint_save(struct checkpoint *checkpoint, char **bytes, size_t *length);

/* Into a display in its power-on state and an empty input. Neither is usable after a failure. */
int checkpoint_load(struct checkpoint *checkpoint, struct archive archive, struct cause *cause);
