#include "base/words.h"
#include "protocol/mdisplay/framer.h"
#include "protocol/mdisplay/parse.h"

#include <errno.h>

#define UNEXPECTED_CHECKSUM \
    "it ends with a checksum, which is taken for an argument; write \"EnableChecksum\" in " \
    "init.txt"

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

/* It is one argument too many for most commands, but FillText takes it for an angle. */
static bool may_have_taken_a_checksum(const struct md_command *command, int result)
{
    if (result < 0)
        return result == -EMSGSIZE || result == -EINVAL;
    return command->count > 0 && command->spec->types[command->count - 1] == MD_ANGLE;
}

static bool ends_with_its_checksum(bool binary, const uint8_t *body, size_t length)
{
    struct cause unused;
    return (binary ? strip_binary_checksum : strip_text_checksum)(body, &length, &unused) == 0;
}

int md_parse_frame(struct md_parser *parser, struct md_mode mode, const uint8_t *body,
                   size_t length, struct md_command *command, struct cause *cause)
{
    *command = (struct md_command){0};
    int result = (mode.binary ? parse_binary_frame : parse_text_frame)(parser, mode.checksum, body,
                                                                       length, command, cause);
    if (!mode.checksum && may_have_taken_a_checksum(command, result) &&
        ends_with_its_checksum(mode.binary, body, length)) {
        parser->note = UNEXPECTED_CHECKSUM;
        cause_set(cause, "%s: " UNEXPECTED_CHECKSUM, command->spec->name);
    }
    return result;
}
