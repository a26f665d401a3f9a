/* Splits a line into words and quoted strings, and reads numbers, whatever the locale. */
#pragma once

#include "base/cause.h"

#include <stdbool.h>
#include <stdint.h>

struct word {
    const char *text; /* without its quotes, escapes still in place */
    size_t length;
    bool quoted;
};

struct words {
    const char *next, *end;
};

static inline bool is_blank(char c)
{
    return c == ' ' || c == '\t';
}

static inline struct words words_of(const char *line, size_t length)
{
    return (struct words){line, line + length};
}

/* Returns 1 with a word, 0 at the end of the line, or -EINVAL for a misplaced quote. */
int words_next(struct words *words, struct word *word, struct cause *cause);

/* Whether the backslash of \" or \\ stands here. */
bool word_has_escape_at(const struct word *word, const char *at);

/* Writes the word with \" and \\ resolved, and a NUL. `out` needs length + 1 bytes. */
size_t word_copy(const struct word *word, char *out);

struct word word_of(const char *string);
bool word_is(const struct word *word, const char *keyword);

/* These return 0, -EINVAL if the word is no such number, or -ERANGE if it is out of range. */
int word_to_real(const struct word *word, double *value);
int word_to_integer(const struct word *word, int64_t low, int64_t high, int64_t *value);
/* As word_to_integer(), but also spelled as a real: 12.00, or 1.2e+01. */
int word_to_whole_number(const struct word *word, int64_t low, int64_t high, int64_t *value);
int word_to_hex(const struct word *word, uint32_t *value);
