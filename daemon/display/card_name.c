#include "daemon/display/card_name.h"

#include "base/encoding.h"

#include <limits.h>
#include <string.h>
#include <strings.h>

void card_name_init(struct card_name *name, const char *text)
{
    size_t length = strlen(text);
    name->text = text;
    name->is_ascii = is_ascii(text, length);
    name->has_key = unicode_key_init(&name->key, text, length);
}

static bool matches_utf8(const struct card_name *name, const char *stored, size_t length)
{
    struct unicode_key key;
    return name->has_key && unicode_key_init(&key, stored, length) &&
           unicode_keys_equal(&name->key, &key);
}

bool card_name_matches(const struct card_name *name, const char *stored)
{
    size_t length = strlen(stored);
    char decoded[2 * NAME_MAX];
    if (name->is_ascii)
        return strcasecmp(name->text, stored) == 0;
    if (is_ascii(stored, length))
        return false;
    if (matches_utf8(name, stored, length))
        return true;
    long decoded_length =
        korean_fit(stored, length).well_formed
            ? encoding_to_utf8(KOREAN_ANSI, stored, length, decoded, sizeof decoded)
            : -1;
    return decoded_length > 0 && matches_utf8(name, decoded, (size_t)decoded_length);
}

bool card_name_is_short(const char *part, size_t length)
{
    const char *dot = memchr(part, '.', length);
    size_t stem = dot ? (size_t)(dot - part) : length;
    size_t extension = dot ? length - stem - 1 : 0;
    return stem >= 1 && stem <= 8 && extension <= 3 && strcspn(part, " +,;=[]\"*:<>?|") >= length &&
           (!dot || !memchr(dot + 1, '.', extension));
}
