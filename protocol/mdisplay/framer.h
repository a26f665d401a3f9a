/* Finds frames in a byte stream that may be cut anywhere. C99, no heap. */
#pragma once

#include "protocol/mdisplay/wire.h"

#include <stddef.h>

enum md_frame_event {
    MD_FRAME_NONE,
    MD_FRAME_COMPLETE,
    MD_FRAME_ABANDONED, /* a new frame began inside this one; it gets no reply */
    MD_FRAME_TOO_LONG,
    MD_FRAME_LINE_ERROR,
    MD_FRAME_BAD_ESCAPE,
};

struct md_framer {
    uint8_t *body; /* after an event, the frame without its delimiters and DLE doubling */
    size_t capacity, length;
    bool binary;
    bool in_frame, after_dle; /* binary only */
    /* The rest of a broken frame. Outside one, its doubled DLE and a 02 would pass for a start. */
    bool is_skipping;
    bool ended; /* the body belongs to the last event */
    enum md_frame_event fault;
};

void md_framer_init(struct md_framer *framer, bool binary, uint8_t *buffer, size_t capacity);

/* Reads up to the first event, and returns how many bytes that took. */
size_t md_framer_feed(struct md_framer *framer, const uint8_t *bytes, size_t length,
                      enum md_frame_event *event);

/* The UART lost or garbled a byte here. */
void md_framer_line_error(struct md_framer *framer);

uint16_t md_checksum(const uint8_t *bytes, size_t length);
