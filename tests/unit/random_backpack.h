/* Commands from a backpack's own table, with parameters that are mostly in range. */
#pragma once

#include "base/util.h"
#include "protocol/backpack/parser.h"
#include "protocol/bridge/frame.h"
#include "tests/unit/check.h"

#define BACKPACKS_WITH_COMMANDS BACKPACK_BRIDGE /* which comes last, and sends frames */

static inline struct bp_command random_backpack_command(uint64_t *seed, struct bp_parser *parser)
{
    const struct backpack *backpack = parser->backpack;
    int last_row = (int)backpack->row_count - 1; /* which is text */
    const struct bp_row *row = &backpack->rows[min_int(random_in(seed, 0, 2 * last_row), last_row)];
    uint32_t code = (uint32_t)random_in(seed, (int)row->first, (int)row->last);
    size_t left = bp_code_length(row->first);
    for (;;) {
        struct bp_command command;
        int highest = random_in(seed, 0, 3) == 0 ? 0x3F : 4;
        uint8_t byte =
            (uint8_t)(left > 0 ? code >> 8 * --left : (uint32_t)random_in(seed, 0, highest));
        if (bp_parser_feed(parser, byte, &command) != BP_NOTHING_YET)
            return command;
    }
}

/* Sound by its check, whatever it holds. Most are of an exact state, and some are all alike. */
static inline struct bridge_frame random_bridge_frame(uint64_t *seed)
{
    struct bridge_frame frame = {.start = BRIDGE_START};
    uint8_t *bytes = (uint8_t *)&frame;
    int highest = random_in(seed, 0, 2) ? UINT8_MAX : 0;
    uint16_t check = BRIDGE_FIRST_CHECK;
    for (size_t i = BRIDGE_START_LENGTH; i < BRIDGE_CHECKED_LENGTH; i++)
        bytes[i] = (uint8_t)random_in(seed, 0, highest);
    frame.condition = frame.condition % 2 ? frame.condition % BRIDGE_CONDITION_COUNT : BRIDGE_EXACT;
    for (size_t i = 0; i < BRIDGE_CHECKED_LENGTH; i++)
        check = bridge_add_to_check(check, bytes[i]);
    frame.check[0] = (uint8_t)check;
    frame.check[1] = (uint8_t)(check >> 8);
    return frame;
}
