/* What surrounds the command on a script's line: its comment, and stray characters of editors. */
#pragma once

#include "base/cause.h"

struct script_line {
    const char *text; /* NUL-terminated, empty for a blank line or a comment */
    size_t length;
    const char *ansi; /* the code page that it was read in, or NULL for Unicode */
    const char *note; /* on what was mended, or NULL */
};

/* The line need not be decoded yet. */
size_t script_line_length_before_comment(const char *line, size_t length);

/* Trims UTF-8 text in place; it needs room for a NUL. Curly quotes are -EINVAL. */
int script_line_tidy(char *text, size_t length, struct script_line *line, struct cause *cause);
