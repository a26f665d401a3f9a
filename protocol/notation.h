/* Wire bytes as a person types them: ESC G 09 w:160 d:120 28 "text". */
#pragma once

#include "base/cause.h"

#include <stdint.h>

struct byte_sink {
    int (*take)(struct byte_sink *sink, uint8_t byte, struct cause *cause);
    /* The display's code for a character: one byte, two (high first), or 0 if it has none. */
    uint16_t (*encode)(struct byte_sink *sink, uint32_t character);
};

/* Stops at the first failure, the sink's own included. */
int notation_read(const char *line, size_t length, struct byte_sink *sink, struct cause *cause);
