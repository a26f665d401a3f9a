#include "protocol/notation.h"

#include "base/encoding.h"
#include "base/unicode.h"
#include "base/words.h"

#include <errno.h>
#include <stdlib.h>

static int put(struct byte_sink *sink, uint32_t value, bool two_bytes, struct cause *cause)
{
    int result = two_bytes ? sink->take(sink, (uint8_t)(value >> 8), cause) : 0;
    return result < 0 ? result : sink->take(sink, (uint8_t)value, cause);
}

static int put_text(const struct word *word, struct byte_sink *sink, struct cause *cause)
{
    const char *end = word->text + word->length;
    int result = 0;
    for (const char *at = word->text; result == 0 && at < end;) {
        uint32_t character;
        at += word_has_escape_at(word, at);
        size_t width = utf8_decode(at, (size_t)(end - at), &character);
        if (width == 0)
            return FAIL(cause, -EINVAL, "the text is not UTF-8");
        uint16_t code = is_control_code(character) ? 0 : sink->encode(sink, character);
        if (code == 0)
            return FAIL(cause, -EINVAL, "the display's current character set has no '%s'",
                        excerpt(at, width).text);
        result = put(sink, code, code > 0xFF, cause);
        at += width;
    }
    return result;
}

static int read_text(const struct word *word, struct byte_sink *sink, struct cause *cause)
{
    char *composed;
    if (unicode_compose(word->text, word->length, &composed) < 0)
        return FAIL_NO_MEMORY(cause);
    struct word text = composed ? word_of(composed) : *word;
    text.quoted = true;
    int result = put_text(&text, sink, cause);
    free(composed);
    return result;
}

static int read_decimal(const struct word *word, bool two_bytes, struct byte_sink *sink,
                        struct cause *cause)
{
    int limit = two_bytes ? 0xFFFF : 0xFF;
    int64_t value;
    if (word_to_whole_number(&(struct word){word->text + 2, word->length - 2, false}, 0, limit,
                             &value))
        return FAIL(cause, -EINVAL, "'%s' needs a number from 0 to %d",
                    excerpt(word->text, word->length).text, limit);
    return put(sink, (uint32_t)value, two_bytes, cause);
}

static int read_word(const struct word *word, struct byte_sink *sink, struct cause *cause)
{
    static const struct {
        const char *name;
        uint8_t byte;
    } names[] = {{"ESC", 0x1B}, {"CR", '\r'}, {"LF", '\n'}, {"BS", '\b'}};
    struct word prefix = {word->text, min_size(word->length, 2), false};
    uint8_t capital = (uint8_t)(word->text[0] & ~0x20);
    uint32_t value;
    if (word->quoted)
        return read_text(word, sink, cause);
    if (word_is(&prefix, "d:") || word_is(&prefix, "w:"))
        return read_decimal(word, capital == 'W', sink, cause);
    if (word->length == 1 && capital >= 'A' && capital <= 'Z')
        return sink->take(sink, capital, cause);
    if (word->length == 2 && word_to_hex(word, &value) == 0)
        return sink->take(sink, (uint8_t)value, cause);
    for (size_t i = 0; i < ARRAY_LENGTH(names); i++)
        if (word_is(word, names[i].name))
            return sink->take(sink, names[i].byte, cause);
    return FAIL(cause, -EINVAL,
                "'%s' is no byte; write two hex digits, a letter, ESC, CR, LF, BS, a decimal byte "
                "as d:100, two as w:300, or text in quotes",
                excerpt(word->text, word->length).text);
}

int notation_read(const char *line, size_t length, struct byte_sink *sink, struct cause *cause)
{
    struct words words = words_of(line, length);
    struct word word;
    int result;
    while ((result = words_next(&words, &word, cause)) > 0) {
        if (!word.quoted && word.text[0] == '#')
            return 0;
        result = read_word(&word, sink, cause);
        if (result < 0)
            break;
    }
    return result;
}
