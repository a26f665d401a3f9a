/* A reply's body to its status, for hosts. C99, no heap. */
#pragma once

#include "protocol/mdisplay/wire.h"

#include <stddef.h>

enum md_reply_kind { MD_NOT_A_REPLY, MD_GOOD_REPLY, MD_GARBLED_REPLY };

/* A binary status may be 2 or 4 bytes wide. A refusal in the other checksum mode still counts,
 * since that mismatch is usually what was refused. */
enum md_reply_kind md_decode_reply(const uint8_t *body, size_t length, struct md_mode mode,
                                   uint16_t *status);
