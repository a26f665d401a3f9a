#include "protocol/misung/code_set.h"

#include "base/encoding.h"

#include <iconv.h>

#define KS_ROW_LENGTH 94
#define JOHAB_BLANK 0x8441
#define WIDE_SPACE 0x3000

static struct {
    const char *name, *encoding;
    iconv_t to_unicode, from_unicode; /* kept open: opening one loads a module */
} sets[] = {
    [MS_JOHAB] = {.name = "Johab", .encoding = "JOHAB"},
    [MS_KS_X_1001] = {.name = "KS X 1001", .encoding = "EUC-KR"},
    [MS_GB2312] = {.name = "GB2312", .encoding = "GB2312"},
    [MS_CP437] = {.name = "code page 437", .encoding = "CP437"},
    [MS_SPECIAL] = {.name = "the special font"},
};

/* Code page 437's codes below 20, of which iconv makes controls. A space marks a control here. */
static const uint32_t pictures[] = U" ☺☻♥♦♣♠• ○ ♂♀ ♫☼►◄↕‼¶§▬↨↑↓→ ∟↔▲▼";

const char *ms_code_set_name(enum ms_code_set set)
{
    return sets[set].name;
}

unsigned ms_code_length(enum ms_code_set set, uint8_t first)
{
    if (first < 0x80 || !ms_is_two_byte_set(set))
        return 1;
    if (set == MS_JOHAB)
        return first >= 0x84 && first <= 0xF9 ? 2 : 0;
    return first >= 0xA1 && first <= 0xFE ? 2 : 0;
}

bool ms_is_second_byte(enum ms_code_set set, uint8_t byte)
{
    if (set == MS_JOHAB)
        return (byte >= 0x31 && byte <= 0x7E) || (byte >= 0x81 && byte <= 0xFE);
    return byte >= 0xA1 && byte <= 0xFE;
}

/* Returns the length written, which is 0 after a failure. */
static size_t convert(iconv_t *converter, const char *to, const char *from, char *in, size_t length,
                      char out[4])
{
    size_t room = 4;
    if (!*converter || (intptr_t)*converter == -1)
        *converter = iconv_open(to, from);
    if ((intptr_t)*converter == -1 || iconv(*converter, &in, &length, &out, &room) != 0)
        return 0;
    return 4 - room;
}

/* The special font stands for the symbols of KS X 1001, in order. */
static uint16_t special_to_ks(uint16_t code)
{
    unsigned index = code - 0x80U;
    return (uint16_t)(0xA1A1 + index / KS_ROW_LENGTH * 0x100 + index % KS_ROW_LENGTH);
}

uint32_t ms_to_unicode(enum ms_code_set set, uint16_t code)
{
    if (set == MS_CP437 && code < ' ' && pictures[code] != ' ')
        return pictures[code];
    if (code < 0x80)
        return code == 0x7F ? U'⌂' : code;
    if (set == MS_JOHAB && code == JOHAB_BLANK)
        return WIDE_SPACE;
    if (set == MS_SPECIAL) {
        set = MS_KS_X_1001;
        code = special_to_ks(code);
    }
    char in[] = {(char)(code >> 8), (char)code};
    char out[4];
    size_t skipped = code <= 0xFF;
    size_t length = convert(&sets[set].to_unicode, "UTF-8", sets[set].encoding, in + skipped,
                            sizeof in - skipped, out);
    uint32_t character = 0;
    utf8_decode(out, length, &character);
    return character;
}

uint16_t ms_from_unicode(enum ms_code_set set, uint32_t character)
{
    if (character < 0x80)
        return (uint16_t)character;
    if (character == U'⌂')
        return 0x7F;
    for (uint16_t code = 0; set == MS_CP437 && code < ' '; code++)
        if (pictures[code] == character)
            return code;
    if (set == MS_SPECIAL) {
        for (uint16_t code = 0x80; code <= 0xFF; code++)
            if (ms_to_unicode(set, code) == character)
                return code;
        return 0;
    }
    char in[4];
    uint8_t out[4] = {0};
    size_t length = convert(&sets[set].from_unicode, sets[set].encoding, "UTF-8", in,
                            utf8_encode(character, in), (char *)out);
    if (out[0] < 0x80 || length != ms_code_length(set, out[0]))
        return 0;
    return length == 2 ? (uint16_t)(out[0] << 8 | out[1]) : out[0];
}
