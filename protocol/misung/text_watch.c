#include "protocol/misung/text_watch.h"

#include "base/encoding.h"

#define UTF8_WIDTH ((size_t)3) /* of Hangul and Chinese characters */
#define FIRST_TWO_BYTE_CODE 0xA1

static bool is_hangul_or_chinese(uint32_t character)
{
    return (character >= 0xAC00 && character <= 0xD7A3) ||
           (character >= 0x4E00 && character <= 0x9FFF);
}

static bool starts_with_utf8(const uint8_t *bytes)
{
    uint32_t character = 0;
    utf8_decode((const char *)bytes, UTF8_WIDTH, &character);
    return is_hangul_or_chinese(character);
}

/* One character can be the start of two in a two-byte set, unless it ends the run or has a byte
 * that those sets lack. */
static bool is_utf8(const struct ms_text_watch *watch, bool has_ended)
{
    const uint8_t *run = watch->run;
    if (watch->length == 2 * UTF8_WIDTH && !has_ended)
        return starts_with_utf8(run) && starts_with_utf8(run + UTF8_WIDTH);
    if (watch->length != UTF8_WIDTH || !starts_with_utf8(run))
        return false;
    return has_ended || run[1] < FIRST_TWO_BYTE_CODE || run[2] < FIRST_TWO_BYTE_CODE;
}

/* Code page 437's lines and shades, B0 to DF, read as Hangul too. */
static bool is_two_byte_text(const struct ms_text_watch *watch, enum ms_code_set set)
{
    const uint8_t *run = watch->run;
    bool has_more_than_lines = false;
    for (size_t i = 0; i < watch->length; i++)
        has_more_than_lines |= run[i] < 0xB0 || run[i] > 0xDF;
    if (watch->length < 4 || watch->length % 2 != 0 || !has_more_than_lines)
        return false;
    for (size_t i = 0; i < watch->length; i += 2)
        if (!is_hangul_or_chinese(ms_to_unicode(set, (uint16_t)(run[i] << 8 | run[i + 1]))))
            return false;
    return true;
}

const char *ms_text_watch_take(struct ms_text_watch *watch, struct ms_code_sets sets, uint8_t byte)
{
    bool has_ended = byte < 0x80;
    const char *note = NULL;
    if (!has_ended && watch->length == sizeof watch->run)
        return NULL;
    if (!has_ended)
        watch->run[watch->length++] = byte;
    if (is_utf8(watch, has_ended))
        note = "this looks like UTF-8, which the controller cannot read; have the host send "
               "EUC-KR for Korean, or GB2312 for Chinese";
    else if (!has_ended && sets.current == MS_CP437 && is_two_byte_text(watch, sets.last_two_byte))
        note = "this looks like two-byte text, but ESC E 01 has chosen code page 437; if the "
               "module showed it, write \"quirks = keep-korean\" in the configuration";
    if (has_ended)
        watch->length = 0;
    else if (note)
        watch->length = sizeof watch->run; /* one note for each run */
    return note;
}
