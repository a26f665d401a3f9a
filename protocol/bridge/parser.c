#include "protocol/bridge/parser.h"

#include "base/util.h"

#include <stdbool.h>
#include <string.h>

/* Drops at least so many bytes, and then all up to where a frame may start. */
static void skip(struct bridge_parser *parser, size_t count)
{
    while (memcmp(parser->bytes + count, BRIDGE_START,
                  min_size(parser->length - count, BRIDGE_START_LENGTH)) != 0)
        count++;
    parser->length -= count;
    memmove(parser->bytes, parser->bytes + count, parser->length);
}

static bool is_sound(const uint8_t bytes[sizeof(struct bridge_frame)])
{
    uint16_t check = BRIDGE_FIRST_CHECK;
    for (size_t i = 0; i < sizeof(struct bridge_frame); i++)
        check = bridge_add_to_check(check, bytes[i]);
    /* A CRC that has taken in its own value is 0. */
    return check == 0 && bytes[offsetof(struct bridge_frame, condition)] < BRIDGE_CONDITION_COUNT;
}

enum bridge_outcome bridge_parser_feed(struct bridge_parser *parser, uint8_t byte,
                                       struct bridge_frame *frame)
{
    parser->bytes[parser->length++] = byte;
    if (parser->length <= BRIDGE_START_LENGTH)
        skip(parser, 0);
    if (parser->length < sizeof *frame)
        return BRIDGE_NOTHING_YET;
    if (!is_sound(parser->bytes)) {
        skip(parser, 1);
        return BRIDGE_DAMAGED_FRAME;
    }
    memcpy(frame, parser->bytes, sizeof *frame);
    parser->length = 0;
    return BRIDGE_WHOLE_FRAME;
}
