/* Whether a name in the card's folder is the one that the host means. */
#pragma once

#include "base/unicode.h"

struct card_name {
    const char *text;
    bool is_ascii, has_key;
    struct unicode_key key;
};

/* The text must last. */
void card_name_init(struct card_name *name, const char *text);

/* In any letter case, composed or in parts (from macOS), in UTF-8 or in code page 949 (from a
 * Korean zip file). */
bool card_name_matches(const struct card_name *name, const char *stored);

/* Whether one part of a path is an 8.3 name. */
bool card_name_is_short(const char *part, size_t length);
