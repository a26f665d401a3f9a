#include "base/mend.h"

#include "base/encoding.h"
#include "base/words.h"

#include <errno.h>
#include <string.h>

#define STRAY_RUN_LIMIT 2 /* as in "Größe"; more in a row are a word of another script */

/* The bytes of a character that has begun here and lacks its end, or 0. */
static size_t unfinished_width(const uint8_t *at, const uint8_t *end)
{
    size_t needed = *at >= 0xF0 ? 4 : *at >= 0xE0 ? 3 : 2;
    size_t width = 1;
    while (at + width < end && (at[width] & 0xC0) == 0x80)
        width++;
    return *at >= 0xC2 && *at <= 0xF4 && width < needed ? width : 0;
}

/* Padding may follow a text, and in a script's line its closing quote. */
static bool text_ends_at(const uint8_t *at, const uint8_t *end)
{
    while (at < end && is_blank((char)*at))
        at++;
    return at == end || *at == '"';
}

/* E9 after "caf" is an accent, though it could start a character. The starts of Hangul, of accents
 * and of symbols are seldom a word's last letter. */
static bool ends_a_latin_word(uint8_t before, uint8_t byte)
{
    bool follows_letter = (before | 0x20) >= 'a' && (before | 0x20) <= 'z';
    return follows_letter && byte > 0xC3 && byte != 0xE2 && (byte < 0xEA || byte > 0xED);
}

static bool is_korean_ansi(const char *text, size_t length)
{
    size_t start = 0;
    uint32_t code;
    while (start < length && !(text[start] & 0x80))
        start++;
    if (utf8_decode(text + start, length - start, &code) >= 3)
        return false;
    struct korean_fit cut = korean_fit(text, length - 1);
    return korean_is_plausible(korean_fit(text, length)) || (cut.well_formed && cut.syllables > 0);
}

int mend_text(const char *text, size_t length, char *out, size_t *out_length)
{
    const uint8_t *start = (const uint8_t *)text;
    const uint8_t *end = start + length;
    bool has_utf8 = false;
    int strays_in_a_row = 0;
    int slips = 0;
    size_t used = 0;
    for (const uint8_t *at = start; at < end;) {
        uint32_t code;
        size_t width = utf8_decode((const char *)at, (size_t)(end - at), &code);
        if (width > 0) {
            memcpy(out + used, at, width);
            used += width;
            at += width;
            has_utf8 |= width > 1;
            strays_in_a_row = 0;
            continue;
        }
        size_t cut = unfinished_width(at, end);
        bool is_latin =
            cut == 1 && !has_utf8 && at > start && (slips != 0 || ends_a_latin_word(at[-1], *at));
        if (cut > 0 && !is_latin && text_ends_at(at + cut, end)) {
            slips |= MEND_CUT;
            at += cut;
            continue;
        }
        if (*at < 0xA0 || ++strays_in_a_row > STRAY_RUN_LIMIT)
            return -EILSEQ;
        slips |= *at < 0xC0 ? MEND_SYMBOL : MEND_LETTER;
        used += utf8_encode(*at++, out + used);
    }
    out[used] = '\0';
    *out_length = used;
    return slips & ~MEND_CUT && is_korean_ansi(text, length) ? -EILSEQ : slips;
}

const char *mend_note(int slips)
{
    return slips & ~MEND_CUT ? "a byte that is not UTF-8 was taken for Latin-1"
                             : "the text ends inside a character, which was dropped";
}
