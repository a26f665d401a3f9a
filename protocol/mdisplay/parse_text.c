#include "base/words.h"
#include "protocol/mdisplay/arguments.h"
#include "protocol/mdisplay/parse.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>

/* Names that the module's manual uses in its examples without defining them. */
static const struct {
    const char *name;
    uint8_t opcode;
    const char *warning;
} aliases[] = {
    {"DrawText", MD_OP_FILL_TEXT, "the module may not know DrawText; write FillText"},
    {"FillRoundedRectangle", MD_OP_FILL_RECTANGLE,
     "the module may not know FillRoundedRectangle; write FillRectangle"},
};

static int find_spec(struct md_parser *parser, const struct word *name, const struct md_spec **spec,
                     struct cause *cause)
{
    for (size_t i = 0; i < md_spec_count; i++) {
        if (word_is(name, md_specs[i].name)) {
            *spec = &md_specs[i];
            return md_check_extension(parser, *spec, cause);
        }
    }
    for (size_t i = 0; i < ARRAY_LENGTH(aliases); i++) {
        if (!word_is(name, aliases[i].name))
            continue;
        *spec = md_spec_by_opcode(aliases[i].opcode);
        parser->note = parser->strict ? aliases[i].warning : NULL;
        return 0;
    }
    return FAIL(cause, -ENOSYS, "unknown command '%s'", excerpt(name->text, name->length).text);
}

static int refuse(const struct word *word, const char *expected, struct cause *cause)
{
    return FAIL(cause, -EINVAL, "'%s' is not %s", excerpt(word->text, word->length).text, expected);
}

static int parse_real(struct md_parser *parser, char type, const struct word *word, double *value,
                      struct cause *cause)
{
    int result = word_to_real(word, value);
    if (result == -EINVAL && type == MD_ANGLE) {
        *value = 0;
        parser->note = "the word after the text is dropped; put a text with spaces in quotes";
    } else if (result < 0) {
        return refuse(word, result == -ERANGE ? "within 3.4e38" : "a finite number", cause);
    }
    return md_check_real(type, *value, cause);
}

static int parse_integer(char type, const struct word *word, union md_value *value,
                         struct cause *cause)
{
    int64_t span = INT64_C(1) << 8 * md_type_size(type);
    int64_t low = type == MD_INT16 ? -span / 2 : 0;
    int64_t number;
    if (word_to_whole_number(word, low, low + span - 1, &number) < 0)
        return FAIL(cause, -EINVAL, "'%s' is not a whole number from %" PRId64 " to %" PRId64,
                    excerpt(word->text, word->length).text, low, low + span - 1);
    value->word = (uint32_t)number;
    return 0;
}

static int parse_color(const struct word *word, uint32_t *color, struct cause *cause)
{
    return word_to_hex(word, color) < 0 ? refuse(word, "a colour of 1 to 8 hex digits", cause) : 0;
}

static int parse_keyword(char type, const struct word *word, int32_t *value, struct cause *cause)
{
    for (*value = 0; *value < MD_KEYWORD_COUNT; ++*value)
        if (word_is(word, md_keyword(type, *value)))
            return 0;
    return refuse(word, "one of these", cause);
}

static int parse_list(struct md_parser *parser, char type, struct word word, struct words *rest,
                      struct md_command *command, struct cause *cause)
{
    do {
        size_t n = command->list_length++;
        int result = type == MD_PIXELS
                         ? parse_color(&word, &parser->storage.pixels[n], cause)
                         : parse_real(parser, MD_REAL, &word, &parser->storage.reals[n], cause);
        if (result < 0)
            return result;
    } while (words_next(rest, &word, cause) > 0);
    return 0;
}

static int parse_argument(struct md_parser *parser, struct words *words, unsigned index,
                          struct md_command *command, struct cause *cause)
{
    union md_value *value = &command->args[index];
    char type = command->spec->types[index];
    struct word word = {0};
    words_next(words, &word, cause);
    if (md_type_is_real(type))
        return parse_real(parser, type, &word, &value->real, cause);
    switch (type) {
    case MD_COLOR:
        return parse_color(&word, &value->word, cause);
    case MD_TEXT:
        return md_take_text(parser, word_copy(&word, parser->storage.text), &value->text, cause);
    case MD_CAP:
    case MD_JOIN:
    case MD_ALIGN:
    case MD_VERTICAL_ALIGN:
        return parse_keyword(type, &word, &value->integer, cause);
    case MD_PIXELS:
        value->pixels = parser->storage.pixels;
        return parse_list(parser, type, word, words, command, cause);
    case MD_REALS:
        value->reals = parser->storage.reals;
        return parse_list(parser, type, word, words, command, cause);
    default:
        return parse_integer(type, &word, value, cause);
    }
}

static int count_arguments(struct words words, struct md_command *command, struct cause *cause)
{
    const struct md_spec *spec = command->spec;
    struct word word;
    size_t count = 0;
    int result;
    while ((result = words_next(&words, &word, cause)) > 0)
        count++;
    if (result < 0) {
        cause_prefix(cause, "%s", spec->name);
        return result;
    }
    if (strchr(spec->types, MD_PIXELS) || strchr(spec->types, MD_REALS))
        count = min_size(count, strlen(spec->types));
    if (!md_spec_takes(spec, count))
        return FAIL(cause, -EMSGSIZE, "%s: wrong number of arguments (%zu); it takes %s",
                    spec->name, count, *spec->usage ? spec->usage : "none");
    command->count = (unsigned)count;
    return 0;
}

int md_parse_text(struct md_parser *parser, const char *line, size_t length,
                  struct md_command *command, struct cause *cause)
{
    *command = (struct md_command){0};
    parser->note = NULL;
    if (length > MD_FRAME_LIMIT)
        return FAIL(cause, -E2BIG, "the command is over the limit of 64 KiB");
    struct words words = words_of(line, length);
    struct word name;
    if (words_next(&words, &name, cause) <= 0)
        return FAIL(cause, -ENOSYS, "unknown command '%s'", excerpt(line, length).text);
    int result = find_spec(parser, &name, &command->spec, cause);
    if (result == 0)
        result = count_arguments(words, command, cause);
    for (unsigned i = 0; result == 0 && i < command->count; i++)
        if (parse_argument(parser, &words, i, command, cause) < 0)
            result = md_blame_argument(command->spec, i, command->count, cause);
    return result;
}
