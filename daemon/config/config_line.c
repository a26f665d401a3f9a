/* A line is `name = value`. The spellings of the command line, of INI files and of YAML work too.
 */
#include "base/words.h"
#include "daemon/config/internal.h"
#include "protocol/script_line.h"

#include <errno.h>
#include <string.h>

#define BLANKS " \t"

struct config_line config_line_split(const char *text)
{
    const char *name = text + strspn(text, BLANKS "-");
    size_t length = strcspn(name, BLANKS "=:;#");
    const char *rest = name + length;
    const char *colon = rest + strspn(rest, BLANKS);
    if (*colon == ':' && (colon == rest || is_blank(colon[1]))) /* not that of `allow ::1` */
        rest = colon + 1;
    return (struct config_line){name, length, rest + strspn(rest, BLANKS "=")};
}

/* Past the part of a value in which # starts no comment. */
static const char *skip_protected(struct config_line line)
{
    struct option_row row;
    const char *at = line.value;
    if (*at == '\'' && strchr(at + 1, '\''))
        return strchr(at + 1, '\'') + 1;
    if (*at == '"' || !option_find(line.name, line.name_length, &row) || !row.takes_colors)
        return at;
    at += *at == '#';
    at += strcspn(at, ",#");
    if (*at != ',')
        return at;
    at += strspn(at, "," BLANKS);
    return at + (*at == '#');
}

size_t config_line_length_before_comment(const char *text, size_t length)
{
    if (text[strspn(text, BLANKS)] == ';')
        return 0;
    size_t start = (size_t)(skip_protected(config_line_split(text)) - text);
    return start + script_line_length_before_comment(text + start, length - start);
}

int config_line_bare_value(char *value, struct cause *cause)
{
    struct word word = word_of(value);
    struct words words = words_of(value, word.length);
    const char *closing = *value == '\'' ? strchr(value + 1, '\'') : NULL;
    if (*value == '"') {
        if (words_next(&words, &word, cause) < 0)
            return FAIL(cause, -EINVAL, _("the closing quote is missing, or text follows it"));
    } else if (closing && (!closing[1] || is_blank(closing[1]))) {
        word = (struct word){value + 1, (size_t)(closing - value - 1), false};
    } else {
        for (size_t i = 0; i < word.length; i++)
            if (value[i] == ';' && (i == 0 || is_blank(value[i - 1])))
                word.length = i;
        while (word.length > 0 && is_blank(value[word.length - 1]))
            word.length--;
    }
    word_copy(&word, value);
    return 0;
}
