/* The body of a reply or a touch event to its meaning, for hosts. C99, no heap. */
#pragma once

#include "protocol/mdisplay/wire.h"

#include <stddef.h>

/* These are MD_FLASH. */
extern const char md_ack_word[], md_nak_word[], md_touch_word[];
extern const char md_phase_words[MD_TOUCH_PHASE_COUNT][5];

enum md_reply_kind { MD_NOT_A_REPLY, MD_GOOD_REPLY, MD_GARBLED_REPLY };

/* A binary status may be 2 or 4 bytes wide. A refusal in the other checksum mode still counts,
 * since that mismatch is usually what was refused. */
enum md_reply_kind md_decode_reply(const uint8_t *body, size_t length, struct md_mode mode,
                                   uint16_t *status);

/* Returns false for anything but a whole event, with its checksum if the mode has one. */
bool md_decode_touch(const uint8_t *body, size_t length, struct md_mode mode,
                     struct md_touch *touch);
