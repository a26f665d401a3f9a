#include "base/encoding.h"

#include <errno.h>
#include <iconv.h>

size_t utf8_decode(const char *text, size_t length, uint32_t *code)
{
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)text;
    if (length == 0)
        return 0;
    if (bytes[0] < 0x80) {
        *code = bytes[0];
        return 1;
    }
    size_t width = bytes[0] >= 0xF0 ? 4 : bytes[0] >= 0xE0 ? 3 : 2;
    if (bytes[0] < 0xC0 || bytes[0] > 0xF4 || width > length)
        return 0;
    uint32_t value = bytes[0] & (0x7FU >> width);
    for (size_t i = 1; i < width; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return 0;
        value = value << 6 | (bytes[i] & 0x3F);
    }
    if (value < smallest[width] || value > 0x10FFFF || (value >= 0xD800 && value <= 0xDFFF))
        return 0;
    *code = value;
    return width;
}

size_t utf8_encode(uint32_t code, char out[4])
{
    static const unsigned char lead[] = {0, 0, 0xC0, 0xE0, 0xF0};
    size_t width = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    for (size_t i = width - 1; i > 0; i--, code >>= 6)
        out[i] = (char)(0x80 | (code & 0x3F));
    out[0] = (char)(lead[width] | code);
    return width;
}

bool utf8_is_valid(const char *text, size_t length)
{
    uint32_t code;
    for (size_t at = 0; at < length;) {
        size_t width = utf8_decode(text + at, length - at, &code);
        if (width == 0)
            return false;
        at += width;
    }
    return true;
}

bool is_ascii(const char *text, size_t length)
{
    for (size_t i = 0; i < length; i++)
        if (text[i] & 0x80)
            return false;
    return true;
}

static bool is_extension_pair(unsigned lead, unsigned trail)
{
    unsigned letter = trail | 0x20;
    return lead <= 0xC6 && ((letter >= 'a' && letter <= 'z') || trail > 0x80);
}

struct korean_fit korean_fit(const char *text, size_t length)
{
    const unsigned char *bytes = (const unsigned char *)text;
    struct korean_fit fit = {0};
    for (size_t at = 0; at < length; at++) {
        unsigned lead = bytes[at];
        if (lead < 0x80)
            continue;
        if (lead == 0x80 || lead == 0xFF || ++at == length || bytes[at] == 0xFF)
            return fit;
        if (lead >= 0xA1 && bytes[at] >= 0xA1) {
            bool follows_letter = at >= 2 && bytes[at - 2] >= 'a' && bytes[at - 2] <= 'z';
            fit.syllables += lead >= 0xB0 && lead <= 0xC8;
            fit.doubtful += lead >= 0xCA && follows_letter;
        } else if (is_extension_pair(lead, bytes[at])) {
            fit.doubtful++;
        } else {
            return fit;
        }
    }
    fit.well_formed = true;
    return fit;
}

long encoding_convert(const char *to, const char *from, const char *in, size_t length, char *out,
                      size_t size)
{
    iconv_t converter = iconv_open(to, from);
    if ((intptr_t)converter == -1)
        return errno == EINVAL ? -ENOTSUP : -errno;
    char *unread = (char *)in;
    char *end = out;
    long result =
        iconv(converter, &unread, &length, &end, &size) == (size_t)-1 ? -errno : end - out;
    iconv_close(converter);
    return result;
}
