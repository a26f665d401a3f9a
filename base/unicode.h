/* Texts that Unicode counts as the same, though their bytes differ. macOS, for one, stores an
 * accent or a Hangul syllable in parts. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define UNICODE_KEY_LIMIT 1024

/* Joins such parts (NFC), in a string that the caller frees. It is NULL if there is nothing to
 * join, the text is not UTF-8, or one letter has over 30 marks. Returns 0 or -ENOMEM. */
int unicode_compose(const char *text, size_t length, char **composed);

/* A name without its letter case, and with every character in parts. */
struct unicode_key {
    size_t length;
    int32_t codes[UNICODE_KEY_LIMIT];
};

/* Returns false if the text is not UTF-8, or too long. */
bool unicode_key_init(struct unicode_key *key, const char *text, size_t length);
bool unicode_keys_equal(const struct unicode_key *a, const struct unicode_key *b);
