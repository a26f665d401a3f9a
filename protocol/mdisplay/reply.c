#include "protocol/mdisplay/reply.h"

#include "protocol/mdisplay/flash.h"
#include "protocol/mdisplay/framer.h"

const char md_ack_word[] MD_FLASH = "Ack";
const char md_nak_word[] MD_FLASH = "Nak";
const char md_touch_word[] MD_FLASH = "Touch";
const char md_phase_words[MD_TOUCH_PHASE_COUNT][5] MD_FLASH = {"Down", "Move", "Up"};

struct reply_fields {
    bool is_ack, has_checksum;
    uint16_t status;
};

/* The word's length if the bytes start with it, or else 0. */
static size_t match(const uint8_t *bytes, size_t length, const char *word)
{
    size_t i = 0;
    for (; md_flash_byte(word + i); i++)
        if (i == length || bytes[i] != md_flash_byte(word + i))
            return 0;
    return i;
}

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
    if (!match(body, length, md_ack_word) && !match(body, length, md_nak_word))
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

/* Reads a space and a decimal number, and moves `at` past them. Returns -1 without one. */
static int16_t read_number(const uint8_t *body, size_t length, size_t *at, int16_t most)
{
    int32_t value = 0;
    size_t first = *at + 1;
    if (first >= length || body[*at] != ' ')
        return -1;
    for (*at = first; *at < length && body[*at] >= '0' && body[*at] <= '9' && value <= most; ++*at)
        value = value * 10 + (body[*at] - '0');
    return (int16_t)(*at > first && value <= most ? value : -1);
}

static bool decode_text_touch(const uint8_t *body, size_t length, struct md_touch *touch)
{
    size_t at = match(body, length, md_touch_word);
    if (at == 0 || at == length || body[at++] != ' ')
        return false;
    touch->phase = 0;
    while (!match(body + at, length - at, md_phase_words[touch->phase]))
        if (++touch->phase == MD_TOUCH_PHASE_COUNT)
            return false;
    at += match(body + at, length - at, md_phase_words[touch->phase]);
    touch->x = read_number(body, length, &at, 0x7FFF);
    touch->y = read_number(body, length, &at, 0x7FFF);
    touch->area = MD_WITHOUT_AREA;
    if (at == length)
        return true;
    touch->area = read_number(body, length, &at, 0xFF);
    return touch->area >= 0 && at == length;
}

static bool decode_binary_touch(const uint8_t *body, size_t length, struct md_touch *touch)
{
    if ((length != 6 && length != 7) || body[0] != MD_TOUCH_EVENT)
        return false;
    touch->phase = body[1];
    touch->x = (int16_t)read_word(body + 2);
    touch->y = (int16_t)read_word(body + 4);
    touch->area = (int16_t)(length == 7 ? body[6] : MD_WITHOUT_AREA);
    return touch->phase < MD_TOUCH_PHASE_COUNT;
}

static bool strip_checksum(const uint8_t *body, size_t *length, bool binary)
{
    uint16_t sum;
    if (*length < 5)
        return false;
    *length -= binary ? 2 : 5;
    if (binary)
        return read_word(body + *length) == md_checksum(body, *length);
    return read_hex_field(body + *length, &sum) && sum == md_checksum(body, *length + 1);
}

bool md_decode_touch(const uint8_t *body, size_t length, struct md_mode mode,
                     struct md_touch *touch)
{
    if (mode.checksum && !strip_checksum(body, &length, mode.binary))
        return false;
    bool is_whole = mode.binary ? decode_binary_touch(body, length, touch)
                                : decode_text_touch(body, length, touch);
    return is_whole && touch->x >= 0 && touch->y >= 0;
}
