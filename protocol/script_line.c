#include "protocol/script_line.h"

#include "base/words.h"

#include <errno.h>
#include <string.h>

/* Follows which bytes of a line lie inside a quoted word, by the rules of words_next(). */
struct quoting {
    bool inside, escaped, in_word;
};

static void quoting_advance(struct quoting *state, char c)
{
    if (state->inside) {
        state->inside = state->escaped || c != '"';
        state->escaped = !state->escaped && c == '\\';
    } else {
        state->inside = c == '"' && !state->in_word;
        state->in_word = !is_blank(c);
    }
}

static bool starts_with(const char *text, size_t length, const char *start)
{
    return length >= strlen(start) && memcmp(text, start, strlen(start)) == 0;
}

#define NO_BREAK_SPACE "\xC2\xA0"

size_t script_line_length_before_comment(const char *line, size_t length)
{
    struct quoting state = {0};
    for (size_t i = 0; i < length; i++) {
        if (!state.inside && line[i] == '#')
            return i;
        bool spaces = i > 0 && !state.inside && starts_with(line + i - 1, 2, NO_BREAK_SPACE);
        quoting_advance(&state, (char)(spaces ? ' ' : line[i]));
    }
    return length;
}

/* The width of a character that editors leave between words and that stands for a space. */
static size_t stray_space_width(const char *text, size_t length, bool in_word)
{
    if (*text == '\f' || *text == '\x1A')
        return 1;
    if (starts_with(text, length, NO_BREAK_SPACE))
        return 2;
    bool wide = starts_with(text, length, "\uFEFF") || starts_with(text, length, "\u3000");
    return wide && !in_word ? 3 : 0;
}

static bool is_curly_quote(const char *text, size_t length)
{
    return starts_with(text, length, "\u201C") || starts_with(text, length, "\u201D") ||
           starts_with(text, length, "\u201E") || starts_with(text, length, "\u2018");
}

int script_line_tidy(char *text, size_t length, struct script_line *line, struct cause *cause)
{
    struct quoting state = {0};
    for (size_t i = 0; i < length; i++) {
        if (!state.inside && (text[i] < ' ' || text[i] > '~')) {
            if (!state.in_word && is_curly_quote(text + i, length - i))
                return FAIL(cause, -EINVAL, "curly quotes around an argument; use straight ones");
            memset(text + i, ' ', stray_space_width(text + i, length - i, state.in_word));
        }
        quoting_advance(&state, text[i]);
    }
    while (length > 0 && is_blank(text[length - 1]))
        length--;
    text[length] = '\0';
    size_t indent = strspn(text, " \t");
    line->text = text + indent;
    line->length = length - indent;
    return 0;
}
