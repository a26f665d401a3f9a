/* Notices text that is in another encoding than the one that the controller reads it in. */
#pragma once

#include "protocol/misung/table.h"

/* The bytes from 80 up that have come in a row, as far as they fit. It starts zeroed. */
struct ms_text_watch {
    uint8_t run[12];
    size_t length;
};

/* Takes each byte that is no part of a command, and an ESC for a command. Returns a constant
 * note with the cure, or NULL. */
const char *ms_text_watch_take(struct ms_text_watch *watch, struct ms_code_sets sets, uint8_t byte);
