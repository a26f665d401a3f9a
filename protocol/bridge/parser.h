/* Finds the bridge's frames in its bytes. */
#pragma once

#include "protocol/bridge/frame.h"

struct bridge_parser {
    size_t length;
    uint8_t bytes[sizeof(struct bridge_frame)];
};

enum bridge_outcome { BRIDGE_NOTHING_YET, BRIDGE_WHOLE_FRAME, BRIDGE_DAMAGED_FRAME };

/* Bytes between frames are skipped. A damaged frame never takes the next one with it. `frame` is
 * filled in only for a whole one. */
enum bridge_outcome bridge_parser_feed(struct bridge_parser *parser, uint8_t byte,
                                       struct bridge_frame *frame);
