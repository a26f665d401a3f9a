#include "base/words.h"
#include "protocol/mdisplay/framer.h"
#include "protocol/mdisplay/parse.h"

#include <errno.h>

static int compare_checksum(const uint8_t *body, size_t length, uint32_t sent, struct cause *cause)
{
    uint16_t sum = md_checksum(body, length);
    if (sum != sent)
        return FAIL(cause, -EBADMSG, "the checksum is %04X, but the bytes add up to %04X",
                    (unsigned)sent, sum);
    return 0;
}

static int strip_text_checksum(const uint8_t *body, size_t *length, struct cause *cause)
{
    const char *text = (const char *)body;
    size_t end = *length;
    uint32_t sent;
    while (end > 0 && is_blank(text[end - 1]))
        end--;
    if (end < 5 || !is_blank(text[end - 5]) ||
        word_to_hex(&(struct word){text + end - 4, 4, false}, &sent) < 0)
        return FAIL(cause, -EBADMSG, "the checksum is missing");
    *length = end - 4;
    return compare_checksum(body, *length, sent, cause);
}

static int strip_binary_checksum(const uint8_t *body, size_t *length, struct cause *cause)
{
    if (*length < 3)
        return FAIL(cause, -EBADMSG, "the checksum is missing");
    *length -= 2;
    return compare_checksum(body, *length, body[*length] | (uint32_t)body[*length + 1] << 8, cause);
}

static int parse_text_frame(struct md_parser *parser, bool checksum, const uint8_t *body,
                            size_t length, struct md_command *command, struct cause *cause)
{
    size_t kept = length;
    if (checksum && strip_text_checksum(body, &kept, cause) < 0) {
        cause_prefix(cause, "%s", excerpt(body, length).text);
        return -EBADMSG;
    }
    return md_parse_text(parser, (const char *)body, kept, command, cause);
}

static int parse_binary_frame(struct md_parser *parser, bool checksum, const uint8_t *body,
                              size_t length, struct md_command *command, struct cause *cause)
{
    if (checksum && strip_binary_checksum(body, &length, cause) < 0) {
        command->spec = length > 0 ? md_spec_by_opcode(body[0]) : NULL;
        if (command->spec)
            cause_prefix(cause, "%s", command->spec->name);
        return -EBADMSG;
    }
    return md_parse_binary(parser, body, length, command, cause);
}

int md_parse_frame(struct md_parser *parser, struct md_mode mode, const uint8_t *body,
                   size_t length, struct md_command *command, struct cause *cause)
{
    *command = (struct md_command){0};
    if (!mode.binary)
        return parse_text_frame(parser, mode.checksum, body, length, command, cause);
    return parse_binary_frame(parser, mode.checksum, body, length, command, cause);
}
