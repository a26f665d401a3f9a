/* Commands, replies and touch events to bytes, through a callback. C99, no heap, no printf. */
#pragma once

#include "protocol/mdisplay/table.h"
#include "protocol/mdisplay/wire.h"

#define MD_REPLY_MAX 15
#define MD_TOUCH_MAX 33

struct md_sink {
    void (*put)(void *context, uint8_t byte);
    void *context;
};

/* Reals are rounded to tenths in both protocols, so that both draw the same pixels. Returns false,
 * having written nothing, if an argument does not fit the protocol. */
bool md_encode_command(const struct md_command *command, struct md_mode mode, struct md_sink sink);

/* Frames bytes that already are a command's body. */
void md_encode_frame(const uint8_t *body, size_t length, struct md_mode mode, struct md_sink sink);

size_t md_encode_reply(uint16_t status, struct md_mode mode, uint8_t out[MD_REPLY_MAX]);
size_t md_encode_touch(const struct md_touch *touch, struct md_mode mode,
                       uint8_t out[MD_TOUCH_MAX]);

/* The command as a script would spell it, cut to fit and NUL-terminated. Returns the length. */
size_t md_format_command(const struct md_command *command, char *out, size_t size);
