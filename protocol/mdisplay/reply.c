#include "protocol/mdisplay/reply.h"

#include "protocol/mdisplay/framer.h"

#include <string.h>

struct reply_fields {
    bool is_ack, has_checksum;
    uint16_t status;
};

/* Reads a space and four hex digits. */
static bool read_hex_field(const uint8_t *field, uint16_t *value)
{
    *value = 0;
    for (int i = 1; i <= 4; i++) {
        int letter = field[i] | 0x20;
        bool is_digit = field[i] >= '0' && field[i] <= '9';
        if (!is_digit && (letter < 'a' || letter > 'f'))
            return false;
        *value = (uint16_t)(*value << 4 | (is_digit ? field[i] - '0' : letter - 'a' + 10));
    }
    return field[0] == ' ';
}

static enum md_reply_kind decode_text(const uint8_t *body, size_t length,
                                      struct reply_fields *reply)
{
    uint16_t sum;
    if (length < 3 || (memcmp(body, "Ack", 3) != 0 && memcmp(body, "Nak", 3) != 0))
        return MD_NOT_A_REPLY;
    reply->is_ack = body[0] == 'A';
    reply->has_checksum = length == 13;
    if ((length != 8 && length != 13) || !read_hex_field(body + 3, &reply->status))
        return MD_GARBLED_REPLY;
    if (reply->has_checksum && (!read_hex_field(body + 8, &sum) || sum != md_checksum(body, 9)))
        return MD_GARBLED_REPLY;
    return MD_GOOD_REPLY;
}

static uint16_t read_word(const uint8_t *bytes)
{
    return (uint16_t)(bytes[0] | (unsigned)bytes[1] << 8);
}

static enum md_reply_kind decode_binary(const uint8_t *body, size_t length, bool checksum,
                                        struct reply_fields *reply)
{
    if (length == 0 || (body[0] != MD_ACK && body[0] != MD_NAK))
        return MD_NOT_A_REPLY;
    if (length != 3 && length != 5 && length != 7)
        return MD_GARBLED_REPLY;
    reply->is_ack = body[0] == MD_ACK;
    reply->has_checksum = length == 7 || (length == 5 && checksum);
    reply->status = read_word(body + 1);
    if (reply->has_checksum && read_word(body + length - 2) != md_checksum(body, length - 2))
        return MD_GARBLED_REPLY;
    return MD_GOOD_REPLY;
}

enum md_reply_kind md_decode_reply(const uint8_t *body, size_t length, struct md_mode mode,
                                   uint16_t *status)
{
    struct reply_fields reply = {false, false, 0};
    enum md_reply_kind kind = mode.binary ? decode_binary(body, length, mode.checksum, &reply)
                                          : decode_text(body, length, &reply);
    if (kind != MD_GOOD_REPLY)
        return kind;
    if (reply.is_ack != (reply.status == MD_OK) ||
        (reply.is_ack && mode.checksum && !reply.has_checksum))
        return MD_GARBLED_REPLY;
    *status = reply.status;
    return MD_GOOD_REPLY;
}
