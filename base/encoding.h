/* UTF-8, and the legacy code pages that hosts and Notepad still produce. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* What Notepad calls ANSI there, by iconv's names. */
#define KOREAN_ANSI "CP949"
#define CHINESE_ANSI "GBK"

/* Returns the bytes that the first character takes, or 0 if it is not well-formed. */
size_t utf8_decode(const char *text, size_t length, uint32_t *code);
size_t utf8_encode(uint32_t code, char out[4]);
bool utf8_is_valid(const char *text, size_t length);
bool is_ascii(const char *text, size_t length);

static inline bool is_control_code(uint32_t code)
{
    return code < 0x20 || (code >= 0x7F && code < 0xA0);
}

/* How some bytes read as Korean ANSI: EUC-KR, and the code page 949 that extends it. */
struct korean_fit {
    bool well_formed;
    size_t syllables; /* Hangul of EUC-KR proper */
    /* What Latin-1 text reads as: pairs that only code page 949 has, and Hanja inside a word. */
    size_t doubtful;
};

struct korean_fit korean_fit(const char *text, size_t length);

static inline bool korean_is_plausible(struct korean_fit fit)
{
    return fit.well_formed && (fit.doubtful == 0 || fit.syllables > 0);
}

/* Converts through iconv. Returns the length written, or a negative errno: -ENOTSUP for an unknown
 * encoding. */
long encoding_convert(const char *to, const char *from, const char *in, size_t length, char *out,
                      size_t size);

static inline long encoding_to_utf8(const char *from, const char *in, size_t length, char *out,
                                    size_t size)
{
    return encoding_convert("UTF-8", from, in, length, out, size);
}
