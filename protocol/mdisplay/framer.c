#include "protocol/mdisplay/framer.h"

void md_framer_init(struct md_framer *framer, bool binary, uint8_t *buffer, size_t capacity)
{
    *framer = (struct md_framer){.capacity = capacity, .binary = binary};
    framer->body = buffer;
}

static void forget_ended_frame(struct md_framer *framer)
{
    if (framer->ended) {
        framer->ended = false;
        framer->length = 0;
        framer->fault = MD_FRAME_NONE;
    }
}

static enum md_frame_event store(struct md_framer *framer, uint8_t byte)
{
    if (framer->length < framer->capacity)
        framer->body[framer->length++] = byte;
    else
        framer->fault = MD_FRAME_TOO_LONG;
    return MD_FRAME_NONE;
}

static bool body_is_blank(const struct md_framer *framer)
{
    for (size_t i = 0; i < framer->length; i++)
        if (framer->body[i] != ' ' && framer->body[i] != '\t')
            return false;
    return true;
}

static enum md_frame_event take_text(struct md_framer *framer, uint8_t byte)
{
    if (byte == '\0') /* padding, as from sizeof */
        return MD_FRAME_NONE;
    if (byte != '\r' && byte != '\n')
        return store(framer, byte);
    framer->ended = true;
    if (byte == '\r' && framer->fault != MD_FRAME_NONE)
        return framer->fault;
    if (body_is_blank(framer))
        return MD_FRAME_NONE;
    return byte == '\r' ? MD_FRAME_COMPLETE : MD_FRAME_ABANDONED;
}

static void skip(struct md_framer *framer, uint8_t escaped_byte)
{
    framer->ended = true;
    framer->is_skipping = escaped_byte != MD_STX && escaped_byte != MD_ETX;
    framer->in_frame = escaped_byte != MD_ETX;
}

static enum md_frame_event take_binary(struct md_framer *framer, uint8_t byte)
{
    bool escaped = framer->after_dle;
    if (!framer->in_frame) {
        framer->in_frame = escaped && byte == MD_STX;
        framer->after_dle = byte == MD_DLE;
        framer->ended = true;
        return MD_FRAME_NONE;
    }
    framer->after_dle = !escaped && byte == MD_DLE;
    if (framer->after_dle)
        return MD_FRAME_NONE;
    if (framer->is_skipping) {
        skip(framer, escaped ? byte : 0);
        return MD_FRAME_NONE;
    }
    if (!escaped || byte == MD_DLE)
        return store(framer, byte);

    framer->ended = true;
    if (byte == MD_STX)
        return MD_FRAME_ABANDONED;
    if (byte != MD_ETX) {
        framer->is_skipping = true;
        return MD_FRAME_BAD_ESCAPE;
    }
    framer->in_frame = false;
    return framer->fault != MD_FRAME_NONE ? framer->fault : MD_FRAME_COMPLETE;
}

size_t md_framer_feed(struct md_framer *framer, const uint8_t *bytes, size_t length,
                      enum md_frame_event *event)
{
    size_t used = 0;
    enum md_frame_event found = MD_FRAME_NONE;
    while (used < length && found == MD_FRAME_NONE) {
        forget_ended_frame(framer);
        uint8_t byte = bytes[used++];
        found = framer->binary ? take_binary(framer, byte) : take_text(framer, byte);
    }
    *event = found;
    return used;
}

void md_framer_line_error(struct md_framer *framer)
{
    forget_ended_frame(framer);
    framer->fault = MD_FRAME_LINE_ERROR;
    framer->after_dle = false;
    if (framer->binary && !framer->in_frame) /* the byte may have been a frame's start */
        framer->in_frame = framer->is_skipping = true;
}

uint16_t md_checksum(const uint8_t *bytes, size_t length)
{
    uint16_t sum = 0;
    for (size_t i = 0; i < length; i++)
        sum = (uint16_t)(sum + bytes[i]);
    return sum;
}
