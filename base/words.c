#include "base/words.h"

#include <errno.h>
#include <float.h>
#include <math.h>
#include <string.h>

static bool is_escape(const char *at, const char *end)
{
    return at[0] == '\\' && at + 1 < end && (at[1] == '"' || at[1] == '\\');
}

static int read_quoted(struct words *words, struct word *word, struct cause *cause)
{
    const char *start = words->next + 1;
    const char *at = start;
    while (at < words->end && *at != '"')
        at += is_escape(at, words->end) ? 2 : 1;
    if (at == words->end)
        return FAIL(cause, -EINVAL, "the closing quote is missing");
    *word = (struct word){start, (size_t)(at - start), true};
    words->next = at + 1;
    if (words->next < words->end && !is_blank(*words->next))
        return FAIL(cause, -EINVAL, "text follows a closing quote; write \\\" for a quote in text");
    return 1;
}

int words_next(struct words *words, struct word *word, struct cause *cause)
{
    while (words->next < words->end && is_blank(*words->next))
        words->next++;
    if (words->next == words->end)
        return 0;
    if (*words->next == '"')
        return read_quoted(words, word, cause);
    const char *start = words->next;
    while (words->next < words->end && !is_blank(*words->next))
        words->next++;
    *word = (struct word){start, (size_t)(words->next - start), false};
    return 1;
}

bool word_has_escape_at(const struct word *word, const char *at)
{
    return word->quoted && is_escape(at, word->text + word->length);
}

size_t word_copy(const struct word *word, char *out)
{
    const char *end = word->text + word->length;
    size_t length = 0;
    for (const char *at = word->text; at < end; at++) {
        if (word_has_escape_at(word, at))
            at++;
        out[length++] = *at;
    }
    out[length] = '\0';
    return length;
}

struct word word_of(const char *string)
{
    return (struct word){string, strlen(string), false};
}

static int ascii_lower(char c)
{
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

bool word_is(const struct word *word, const char *keyword)
{
    for (size_t i = 0; i < word->length; i++)
        if (keyword[i] == '\0' || ascii_lower(word->text[i]) != ascii_lower(keyword[i]))
            return false;
    return keyword[word->length] == '\0';
}

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

/* Steps over a sign, and returns whether it was a minus. */
static bool read_sign(const char **at, const char *end)
{
    if (*at == end || (**at != '-' && **at != '+'))
        return false;
    bool is_minus = **at == '-';
    (*at)++;
    return is_minus;
}

int word_to_integer(const struct word *word, int64_t low, int64_t high, int64_t *value)
{
    const char *at = word->text;
    const char *end = at + word->length;
    bool negative = read_sign(&at, end);
    int64_t magnitude = 0;
    if (at == end)
        return -EINVAL;
    for (; at < end; at++) {
        if (!is_digit(*at))
            return -EINVAL;
        if (magnitude < INT64_MAX / 20)
            magnitude = magnitude * 10 + (*at - '0');
    }
    *value = negative ? -magnitude : magnitude;
    return *value < low || *value > high ? -ERANGE : 0;
}

int word_to_real(const struct word *word, double *value)
{
    const char *at = word->text;
    const char *end = at + word->length;
    bool negative = read_sign(&at, end);
    bool has_digit = false;
    bool has_point = false;
    int64_t digits = 0;
    int64_t exponent = 0;
    for (; at < end && (is_digit(*at) || (*at == '.' && !has_point)); at++) {
        if (*at == '.') {
            has_point = true;
        } else if (digits < INT64_MAX / 20) {
            digits = digits * 10 + (*at - '0');
            exponent -= has_point;
            has_digit = true;
        } else {
            exponent += !has_point;
        }
    }
    if (!has_digit)
        return -EINVAL;
    if (at < end) {
        struct word tail = {at + 1, (size_t)(end - at - 1), false};
        int64_t written;
        if (ascii_lower(*at) != 'e' || word_to_integer(&tail, INT64_MIN, INT64_MAX, &written) < 0)
            return -EINVAL;
        exponent += written;
    }
    /* Dividing by an exact power of ten makes "12.3" equal the binary protocol's 123 / 10. */
    double magnitude = (double)digits;
    if (digits != 0 && exponent < 0)
        magnitude /= pow(10, (double)-exponent);
    else if (digits != 0 && exponent > 0)
        magnitude *= pow(10, (double)exponent);
    *value = negative ? -magnitude : magnitude;
    return magnitude > FLT_MAX ? -ERANGE : 0;
}

int word_to_whole_number(const struct word *word, int64_t low, int64_t high, int64_t *value)
{
    double real;
    int result = word_to_real(word, &real);
    if (result < 0)
        return result;
    if (real != floor(real))
        return -EINVAL;
    if (real < (double)low || real > (double)high)
        return -ERANGE;
    *value = (int64_t)real;
    return 0;
}

int word_to_hex(const struct word *word, uint32_t *value)
{
    *value = 0;
    if (word->length < 1 || word->length > 8)
        return -EINVAL;
    for (size_t i = 0; i < word->length; i++) {
        int c = ascii_lower(word->text[i]);
        if (!is_digit((char)c) && (c < 'a' || c > 'f'))
            return -EINVAL;
        *value = *value << 4 | (uint32_t)(c <= '9' ? c - '0' : c - 'a' + 10);
    }
    return 0;
}
