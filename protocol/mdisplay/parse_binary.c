#include "protocol/mdisplay/arguments.h"
#include "protocol/mdisplay/parse.h"

#include <errno.h>
#include <string.h>

static uint32_t little_endian(const uint8_t *bytes, size_t size)
{
    uint32_t value = 0;
    while (size > 0)
        value = value << 8 | bytes[--size];
    return value;
}

static double real_at(const uint8_t *bytes)
{
    return (int16_t)little_endian(bytes, 2) / 10.0;
}

/* The bytes that the next argument takes, or 0 if it is cut short. */
static size_t argument_size(char type, const uint8_t *bytes, size_t available)
{
    if (type == MD_TEXT) {
        const uint8_t *nul = memchr(bytes, 0, available);
        return nul ? (size_t)(nul - bytes) + 1 : 0;
    }
    if (md_type_is_list(type))
        return available % md_type_size(type) == 0 ? available : 0;
    return md_type_size(type) <= available ? md_type_size(type) : 0;
}

/* The frame's length alone says which optional arguments it has. */
static int measure_arguments(const uint8_t *bytes, size_t length, struct md_command *command,
                             size_t sizes[], struct cause *cause)
{
    const struct md_spec *spec = command->spec;
    size_t used = 0;
    for (const char *type = spec->types; *type && used < length; type++) {
        size_t size = argument_size(*type, bytes + used, length - used);
        if (size == 0 && *type == MD_TEXT)
            return FAIL(cause, -EMSGSIZE, "%s: the text lacks its closing NUL", spec->name);
        if (size == 0)
            break;
        sizes[command->count++] = size;
        used += size;
    }
    if (used != length || !md_spec_takes(spec, command->count))
        return FAIL(cause, -EMSGSIZE, "%s: %zu bytes of arguments fit no form; it takes %s",
                    spec->name, length, *spec->usage ? spec->usage : "none");
    return 0;
}

static int parse_argument(struct md_parser *parser, const uint8_t *bytes, size_t size,
                          unsigned index, struct md_command *command, struct cause *cause)
{
    union md_value *value = &command->args[index];
    char type = command->spec->types[index];
    if (type == MD_TEXT) {
        memcpy(parser->storage.text, bytes, size);
        return md_take_text(parser, size - 1, &value->text, cause);
    }
    if (type == MD_PIXELS) {
        for (size_t at = 0; at < size; at += 4)
            parser->storage.pixels[command->list_length++] = little_endian(bytes + at, 4);
        value->pixels = parser->storage.pixels;
        return 0;
    }
    if (type == MD_REALS) {
        for (size_t at = 0; at < size; at += 2)
            parser->storage.reals[command->list_length++] = real_at(bytes + at);
        value->reals = parser->storage.reals;
        return 0;
    }
    if (md_type_is_real(type)) {
        value->real = real_at(bytes);
        return md_check_real(type, value->real, cause);
    }
    uint32_t number = little_endian(bytes, size);
    if (md_type_is_keyword(type) && number >= MD_KEYWORD_COUNT)
        return FAIL(cause, -EINVAL, "%u is not 0, 1 or 2", (unsigned)number);
    if (type == MD_INT16)
        value->integer = (int16_t)number;
    else
        value->word = number;
    return 0;
}

int md_parse_binary(struct md_parser *parser, const uint8_t *body, size_t length,
                    struct md_command *command, struct cause *cause)
{
    *command = (struct md_command){0};
    parser->note = NULL;
    if (length > MD_FRAME_LIMIT)
        return FAIL(cause, -E2BIG, "the command is over the limit of 64 KiB");
    if (length == 0)
        return FAIL(cause, -ENOSYS, "the frame has no opcode");
    command->spec = md_spec_by_opcode(body[0]);
    if (!command->spec)
        return FAIL(cause, -ENOSYS, "unknown command with opcode %02X", body[0]);
    if (md_check_extension(parser, command->spec, cause) < 0)
        return -ENOSYS;

    size_t sizes[MD_MAX_ARGUMENTS] = {0};
    const uint8_t *next = body + 1;
    int result = measure_arguments(next, length - 1, command, sizes, cause);
    for (unsigned i = 0; result == 0 && i < command->count; next += sizes[i++])
        if (parse_argument(parser, next, sizes[i], i, command, cause) < 0)
            result = md_blame_argument(command->spec, i, command->count, cause);
    return result;
}
