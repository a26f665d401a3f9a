#include "base/unicode.h"

#include "base/encoding.h"

#include <errno.h>
#include <string.h>
#include <utf8proc.h>

#define FIRST_MARK 0x300
#define MARK_RUN_LIMIT 30 /* Unicode's own for streams; sorting marks takes quadratic time */

static bool joins_what_precedes(uint32_t code)
{
    if (code < FIRST_MARK)
        return false;
    const utf8proc_property_t *property = utf8proc_get_property((utf8proc_int32_t)code);
    return property->category == UTF8PROC_CATEGORY_MN ||
           property->category == UTF8PROC_CATEGORY_MC ||
           property->boundclass == UTF8PROC_BOUNDCLASS_V ||
           property->boundclass == UTF8PROC_BOUNDCLASS_T;
}

/* Other texts are left alone: NFC would also make the ohm sign a letter that a font may lack. */
static bool has_parts_to_join(const char *text, size_t length)
{
    bool found = false;
    int run = 0;
    for (size_t at = 0, width; at < length; at += width) {
        uint32_t code;
        width = utf8_decode(text + at, length - at, &code);
        if (width == 0)
            return false;
        run = joins_what_precedes(code) ? run + 1 : 0;
        if (run > MARK_RUN_LIMIT)
            return false;
        found |= run > 0;
    }
    return found;
}

int unicode_compose(const char *text, size_t length, char **composed)
{
    utf8proc_uint8_t *result = NULL;
    bool failed = has_parts_to_join(text, length) &&
                  utf8proc_map((const utf8proc_uint8_t *)text, (utf8proc_ssize_t)length, &result,
                               UTF8PROC_COMPOSE | UTF8PROC_STABLE) < 0;
    *composed = (char *)result;
    return failed ? -ENOMEM : 0;
}

bool unicode_key_init(struct unicode_key *key, const char *text, size_t length)
{
    utf8proc_ssize_t count =
        utf8proc_decompose((const utf8proc_uint8_t *)text, (utf8proc_ssize_t)length, key->codes,
                           UNICODE_KEY_LIMIT, UTF8PROC_DECOMPOSE | UTF8PROC_CASEFOLD);
    bool fits = count >= 0 && count <= UNICODE_KEY_LIMIT;
    key->length = fits ? (size_t)count : 0;
    return fits;
}

bool unicode_keys_equal(const struct unicode_key *a, const struct unicode_key *b)
{
    return a->length == b->length && memcmp(a->codes, b->codes, a->length * sizeof *a->codes) == 0;
}
