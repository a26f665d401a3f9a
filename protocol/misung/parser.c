#include "protocol/misung/parser.h"

#include "protocol/line.h"

#include <stdio.h>

static const struct ms_spec character = {.action = MS_CHARACTER, .effects = DRAWS};
static const struct ms_spec new_line = {.action = MS_NEW_LINE, .summary = "new line"};
static const struct ms_spec backspace = {.action = MS_BACKSPACE, .summary = "backspace"};

static struct ms_step complete(struct ms_parser *parser, const struct ms_spec *spec, int first,
                               struct ms_command *command)
{
    *command = (struct ms_command){spec, {first}};
    parser->length = 0;
    parser->spec = NULL;
    return (struct ms_step){MS_COMPLETE, false};
}

static struct ms_step drop(struct ms_parser *parser, const char *why, struct cause *cause)
{
    char spelled[4 * MS_COMMAND_LIMIT] = "";
    size_t used = 0;
    bool is_command = parser->bytes[0] == MS_ESCAPE;
    for (size_t i = 0; i < parser->length; i++) {
        uint8_t byte = parser->bytes[i];
        bool is_letter = is_command && i == 1 && byte >= 'A' && byte <= 'Z';
        if (is_command && i == 0)
            used += (size_t)snprintf(spelled, sizeof spelled, " ESC");
        else
            used += (size_t)snprintf(spelled + used, 4, is_letter ? " %c" : " %02X", byte);
    }
    cause_set(cause, "%s: %s", used ? spelled + 1 : "(a byte)", why);
    cause->kind = why;
    *parser = (struct ms_parser){.model = parser->model};
    return (struct ms_step){MS_DROPPED, false};
}

/* The last byte does not belong to what is dropped. */
static struct ms_step drop_before_last(struct ms_parser *parser, const char *why,
                                       struct cause *cause)
{
    parser->length--;
    drop(parser, why, cause);
    return (struct ms_step){MS_DROPPED, true};
}

static struct ms_step take_parameters(struct ms_parser *parser, struct ms_command *command,
                                      struct cause *cause)
{
    struct ms_command read = {.spec = parser->spec};
    size_t at = read.spec->code ? 3 : 2;
    unsigned width;
    for (size_t i = 0; (width = ms_parameter_bytes(parser->model, read.spec, i)); i++) {
        if (at + width > parser->length)
            return (struct ms_step){MS_MORE, false};
        while (width-- > 0)
            read.args[i] = read.args[i] << 8 | parser->bytes[at++];
    }
    if (parser->spoiled)
        return drop(parser, LINE_ERROR_ADVICE, cause);
    struct ms_step step = complete(parser, read.spec, 0, command);
    *command = read;
    return step;
}

static struct ms_step take_name(struct ms_parser *parser, struct ms_command *command,
                                struct cause *cause)
{
    uint8_t letter = parser->bytes[1];
    uint8_t last = parser->bytes[parser->length - 1];
    bool has_code = parser->length == 3;
    const struct ms_spec *spec = ms_spec_find(parser->model, letter, has_code ? last : -1);
    if (spec && spec->code && !has_code)
        return (struct ms_step){MS_MORE, false};
    if (spec) {
        parser->spec = spec;
        return take_parameters(parser, command, cause);
    }
    if (last == MS_ESCAPE)
        return drop_before_last(parser, "cut off by another ESC", cause);
    if (has_code && letter == 'J' && ms_code_length(MS_GB2312, last) == 2) {
        complete(parser, ms_spec_find(parser->model, letter, -1), 0, command);
        return (struct ms_step){MS_COMPLETE, true};
    }
    return drop(parser, "this model has no such command", cause);
}

static struct ms_step take_control(struct ms_parser *parser, enum ms_code_set set, bool after_cr,
                                   struct ms_command *command, struct cause *cause)
{
    uint8_t byte = parser->bytes[0];
    if (byte == '\0' || (byte == '\n' && after_cr)) { /* C hosts often send a string's NUL */
        parser->length = 0;
        return (struct ms_step){MS_MORE, false};
    }
    if (byte == '\r' || byte == '\n')
        return complete(parser, &new_line, byte, command);
    if (byte == '\b')
        return complete(parser, &backspace, byte, command);
    if (set == MS_CP437 || (set == MS_SPECIAL && parser->model->has_special_from_00))
        return complete(parser, &character, byte, command);
    return drop(parser, "this control code has no meaning", cause);
}

static struct ms_step take_character(struct ms_parser *parser, enum ms_code_set set,
                                     struct ms_command *command, struct cause *cause)
{
    const uint8_t *bytes = parser->bytes;
    unsigned length = ms_code_length(set, bytes[0]);
    if (parser->length == 1 && length == 1)
        return complete(parser, &character, bytes[0], command);
    if (parser->length == 1 && length == 2)
        return (struct ms_step){MS_MORE, false};
    if (parser->length == 2 && length == 2 && ms_is_second_byte(set, bytes[1]))
        return complete(parser, &character, bytes[0] << 8 | bytes[1], command);
    static char why[80]; /* its address is the cause's kind */
    snprintf(why, sizeof why, "%s character of %s", parser->length == 1 ? "no" : "half a",
             ms_code_set_name(set));
    return parser->length == 1 ? drop(parser, why, cause) : drop_before_last(parser, why, cause);
}

struct ms_step ms_parser_feed(struct ms_parser *parser, enum ms_code_set set, uint8_t byte,
                              struct ms_command *command, struct cause *cause)
{
    bool after_cr = parser->after_cr;
    parser->after_cr = parser->length == 0 && byte == '\r';
    parser->bytes[parser->length++] = byte;
    if (parser->spec)
        return take_parameters(parser, command, cause);
    if (parser->bytes[0] == MS_ESCAPE)
        return parser->length == 1 ? (struct ms_step){MS_MORE, false}
                                   : take_name(parser, command, cause);
    if (parser->bytes[0] < ' ')
        return take_control(parser, set, after_cr, command, cause);
    return take_character(parser, set, command, cause);
}

bool ms_parser_line_error(struct ms_parser *parser, struct cause *cause)
{
    struct ms_command unused;
    if (!parser->spec) {
        drop(parser, LINE_ERROR_ADVICE, cause);
        return true;
    }
    /* Keep counting, so that the remaining parameters do not appear as text. */
    parser->spoiled = true;
    parser->bytes[parser->length++] = 0;
    return take_parameters(parser, &unused, cause).outcome == MS_DROPPED;
}

bool ms_parser_cut_off(struct ms_parser *parser, const char *why, struct cause *cause)
{
    if (parser->length == 0)
        return false;
    drop(parser, parser->spoiled ? LINE_ERROR_ADVICE : why, cause);
    return true;
}

void ms_format_name(const struct ms_spec *spec, char *out, size_t size)
{
    if (spec->code)
        snprintf(out, size, "ESC %c %02X", spec->letter, spec->code);
    else
        snprintf(out, size, "ESC %c", spec->letter);
}

void ms_format_command(const struct ms_model *model, const struct ms_command *command, char *out,
                       size_t size)
{
    const struct ms_spec *spec = command->spec;
    char name[12];
    char parameters[MS_MAX_PARAMETERS * sizeof " w:65535"] = "";
    size_t used = 0;
    unsigned width;
    if (spec->letter)
        ms_format_name(spec, name, sizeof name);
    else
        snprintf(name, sizeof name, "%02X", command->args[0]);
    for (size_t i = 0; (width = ms_parameter_bytes(model, spec, i)); i++)
        used += (size_t)snprintf(parameters + used, sizeof parameters - used, " %c:%d",
                                 width == 2 ? 'w' : 'd', command->args[i]);
    snprintf(out, size, "%s%s  # %s", name, parameters, spec->summary);
}
