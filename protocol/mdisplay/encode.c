#include "protocol/mdisplay/encode.h"

#include "protocol/mdisplay/flash.h"
#include "protocol/mdisplay/reply.h"

#include <float.h>

#define LINE_SEPARATOR_BYTES 0xA880E2UL /* U+2028; a string would take an AVR's RAM */

struct writer {
    struct md_sink sink;
    struct md_mode mode;
    uint16_t sum;
    bool keeps_lines; /* LF in a text starts a new line */
};

static void put_raw(struct writer *writer, uint8_t byte)
{
    writer->sink.put(writer->sink.context, byte);
}

static void put(struct writer *writer, uint8_t byte)
{
    writer->sum = (uint16_t)(writer->sum + byte);
    if (writer->mode.binary && byte == MD_DLE)
        put_raw(writer, byte);
    put_raw(writer, byte);
}

static void put_string(struct writer *writer, const char *text)
{
    for (; *text; text++)
        put(writer, (uint8_t)*text);
}

static void put_from_flash(struct writer *writer, const char *text)
{
    for (; md_flash_byte(text); text++)
        put(writer, md_flash_byte(text));
}

static void put_little_endian(struct writer *writer, uint32_t value, unsigned size)
{
    for (; size > 0; size--, value >>= 8)
        put(writer, (uint8_t)value);
}

static void put_digits(struct writer *writer, uint32_t value, unsigned base, unsigned at_least)
{
    uint8_t digits[10];
    unsigned count = 0;
    for (; value > 0 || count < at_least; value /= base)
        digits[count++] = (uint8_t)(value % base);
    while (count-- > 0)
        put(writer, (uint8_t)(digits[count] + (digits[count] < 10 ? '0' : 'A' - 10)));
}

/* Writes the sign, and returns the magnitude. */
static uint32_t put_sign(struct writer *writer, int32_t value)
{
    if (value >= 0)
        return (uint32_t)value;
    put(writer, '-');
    return 0U - (uint32_t)value;
}

static int32_t to_tenths(double value)
{
    return (int32_t)(value * 10 + (value < 0 ? -0.5 : 0.5));
}

static void put_real(struct writer *writer, double value)
{
    unsigned exponent = 0;
    for (; value > 1e8 || value < -1e8; exponent++)
        value /= 10;
    uint32_t tenths = put_sign(writer, to_tenths(value));
    put_digits(writer, tenths / 10, 10, 1);
    if (tenths % 10) {
        put(writer, '.');
        put_digits(writer, tenths % 10, 10, 1);
    }
    if (exponent) {
        put(writer, 'e');
        put_digits(writer, exponent, 10, 1);
    }
}

static void put_quoted(struct writer *writer, const char *text)
{
    put(writer, '"');
    for (; *text; text++) {
        if (*text == '"' || *text == '\\')
            put(writer, '\\');
        /* CR and LF would end the frame. In most texts they draw nothing anyway. */
        if (*text == '\n' && writer->keeps_lines)
            put_little_endian(writer, LINE_SEPARATOR_BYTES, 3);
        else if (*text != '\r' && *text != '\n')
            put(writer, (uint8_t)*text);
    }
    put(writer, '"');
}

static void put_text_value(struct writer *writer, char type, union md_value value)
{
    put(writer, ' ');
    if (md_type_is_real(type))
        put_real(writer, value.real);
    else if (type == MD_TEXT)
        put_quoted(writer, value.text);
    else if (type == MD_COLOR)
        put_digits(writer, value.word, 16, 6);
    else if (type == MD_UINT32)
        put_digits(writer, value.word, 10, 1);
    else if (md_type_is_keyword(type))
        put_from_flash(writer, md_keyword(type, value.integer));
    else
        put_digits(writer, put_sign(writer, value.integer), 10, 1);
}

static void put_binary_value(struct writer *writer, char type, union md_value value)
{
    if (md_type_is_real(type)) {
        put_little_endian(writer, (uint32_t)to_tenths(value.real), 2);
    } else if (type == MD_TEXT) {
        put_string(writer, value.text);
        put(writer, 0);
    } else {
        put_little_endian(writer, value.word, md_type_size(type));
    }
}

static void put_body(struct writer *writer, const struct md_command *command)
{
    void (*put_value)(struct writer *, char, union md_value) =
        writer->mode.binary ? put_binary_value : put_text_value;
    writer->keeps_lines = command->spec->opcode == MD_OP_TEXT_BOX;
    if (writer->mode.binary)
        put(writer, command->spec->opcode);
    else
        put_string(writer, command->spec->name);
    for (unsigned i = 0; i < command->count; i++) {
        char type = command->spec->types[i];
        if (!md_type_is_list(type)) {
            put_value(writer, type, command->args[i]);
            continue;
        }
        for (size_t n = 0; n < command->list_length; n++)
            put_value(writer, md_item_type(type), md_list_item(type, command->args[i], n));
    }
}

static struct writer begin_frame(struct md_mode mode, struct md_sink sink)
{
    struct writer writer = {sink, mode, 0, false};
    if (mode.binary)
        put_raw(&writer, MD_DLE);
    put_raw(&writer, mode.binary ? MD_STX : '\n');
    return writer;
}

static void end_frame(struct writer *writer)
{
    if (writer->mode.binary) {
        if (writer->mode.checksum)
            put_little_endian(writer, writer->sum, 2);
        put_raw(writer, MD_DLE);
        put_raw(writer, MD_ETX);
        return;
    }
    if (writer->mode.checksum) {
        put(writer, ' ');
        put_digits(writer, writer->sum, 16, 4);
    }
    put_raw(writer, '\r');
}

static bool value_fits(char type, union md_value value, bool binary)
{
    if (md_type_is_real(type))
        return binary ? value.real > -3276.85 && value.real < 3276.75
                      : value.real >= -FLT_MAX && value.real <= FLT_MAX;
    switch (type) {
    case MD_UINT8:
        return value.integer >= 0 && value.integer <= 255;
    case MD_INT16:
        return value.integer >= -32768L && value.integer <= 32767L;
    case MD_UINT16:
        return value.integer >= 0 && value.integer <= 65535L;
    case MD_CAP:
    case MD_JOIN:
    case MD_ALIGN:
    case MD_VERTICAL_ALIGN:
        return value.integer >= 0 && value.integer < MD_KEYWORD_COUNT;
    case MD_TEXT:
        return value.text != NULL;
    case MD_PIXELS:
        return value.pixels != NULL;
    case MD_REALS:
        return value.reals != NULL;
    default:
        return true;
    }
}

bool md_encode_command(const struct md_command *command, struct md_mode mode, struct md_sink sink)
{
    for (unsigned i = 0; i < command->count; i++) {
        char type = command->spec->types[i];
        if (!value_fits(type, command->args[i], mode.binary))
            return false;
        for (size_t n = 0; type == MD_REALS && n < command->list_length; n++)
            if (!value_fits(MD_REAL, md_list_item(type, command->args[i], n), mode.binary))
                return false;
    }
    struct writer writer = begin_frame(mode, sink);
    put_body(&writer, command);
    end_frame(&writer);
    return true;
}

void md_encode_frame(const uint8_t *body, size_t length, struct md_mode mode, struct md_sink sink)
{
    struct writer writer = begin_frame(mode, sink);
    for (size_t i = 0; i < length; i++)
        put(&writer, body[i]);
    end_frame(&writer);
}

struct buffer {
    uint8_t *bytes;
    size_t size, length;
};

static void buffer_put(void *context, uint8_t byte)
{
    struct buffer *buffer = context;
    if (buffer->length < buffer->size)
        buffer->bytes[buffer->length++] = byte;
}

size_t md_encode_reply(uint16_t status, struct md_mode mode, uint8_t out[MD_REPLY_MAX])
{
    struct buffer buffer = {.size = MD_REPLY_MAX};
    buffer.bytes = out;
    struct writer writer = begin_frame(mode, (struct md_sink){buffer_put, &buffer});
    if (mode.binary) {
        put(&writer, status == MD_OK ? MD_ACK : MD_NAK);
        /* The module's manual prints a wider status when checksums are on. */
        put_little_endian(&writer, status, mode.checksum ? 4 : 2);
    } else {
        put_from_flash(&writer, status == MD_OK ? md_ack_word : md_nak_word);
        put(&writer, ' ');
        put_digits(&writer, status, 16, 4);
    }
    end_frame(&writer);
    return buffer.length;
}

size_t md_encode_touch(const struct md_touch *touch, struct md_mode mode, uint8_t out[MD_TOUCH_MAX])
{
    void (*put_value)(struct writer *, char, union md_value) =
        mode.binary ? put_binary_value : put_text_value;
    struct buffer buffer = {.size = MD_TOUCH_MAX};
    buffer.bytes = out;
    struct writer writer = begin_frame(mode, (struct md_sink){buffer_put, &buffer});
    if (mode.binary) {
        put(&writer, MD_TOUCH_EVENT);
        put(&writer, touch->phase);
    } else {
        put_from_flash(&writer, md_touch_word);
        put(&writer, ' ');
        put_from_flash(&writer, md_phase_words[touch->phase]);
    }
    put_value(&writer, MD_INT16, (union md_value){.integer = touch->x});
    put_value(&writer, MD_INT16, (union md_value){.integer = touch->y});
    if (touch->area != MD_WITHOUT_AREA)
        put_value(&writer, MD_UINT8, (union md_value){.integer = touch->area});
    end_frame(&writer);
    return buffer.length;
}

size_t md_format_command(const struct md_command *command, char *out, size_t size)
{
    struct buffer buffer = {(uint8_t *)out, size - 1, 0};
    struct writer writer = {{buffer_put, &buffer}, {false, false}, 0, false};
    put_body(&writer, command);
    out[buffer.length] = '\0';
    return buffer.length;
}
