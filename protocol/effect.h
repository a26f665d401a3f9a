/* What a command does to the picture, as a column of each family's table. The workbench finds a
 * recording's frames by these. */
#pragma once

enum effect {
    DRAWS = 1,
    WIPES = 2,        /* takes the picture, or a whole layer of it, away */
    STARTS_FRAME = 4, /* without wiping: hosts send it between one picture and the next */
    NAMES_PLACE = 8,  /* a host that comes back to the same place has begun its next round */
};
