#include "protocol/hd44780/rom.h"

#include "protocol/hd44780/instruction.h"

#include <uchar.h>

#define FIRST_HALF_WIDTH_KANA 0xFF61

static uint32_t japanese(uint8_t code)
{
    /* The full-width letters are those with tails, which need the 5x10 font. */
    static const char16_t from_e0[] = u"αäβεμσρｇ√⁻ｊˣ¢Ⱡñöｐｑθ∞ΩüΣπẍｙ千万円÷ █";
    if (code >= 0xE0)
        return from_e0[code - 0xE0];
    if (code >= 0xA1)
        return FIRST_HALF_WIDTH_KANA + code - 0xA1U;
    if (code == 0x5C)
        return U'¥';
    if (code == 0x7E || code == 0x7F)
        return code == 0x7E ? U'→' : U'←';
    return code >= 0x20 && code < 0x80 ? code : 0;
}

static uint32_t european(uint8_t code)
{
    static const char16_t from_10[] = u"▶◀“”⏫⏬●↲↑↓→←≤≥▲▼";
    static const char16_t from_7f[] = u"⌂БДЖЗИЙЛПУЦЧШЩЪЫЭα♪ΓπΣσ♬τ⍾ΘΩδ∞♥ε∩"
                                      u"‖¡¢£¤¥¦§ƒ©ª«ЮЯ®‘°±²³₧μ¶·ω¹º»¼½¾¿";
    if (code < 0x20)
        return code < HD_FIRST_ROM_CODE ? 0 : from_10[code - HD_FIRST_ROM_CODE];
    if (code >= 0x7F && code < 0xC0)
        return from_7f[code - 0x7F];
    return code;
}

uint32_t hd_to_unicode(enum hd_rom rom, uint8_t code)
{
    return rom == HD_ROM_A00 ? japanese(code) : european(code);
}

uint8_t hd_from_unicode(enum hd_rom rom, uint32_t character)
{
    if (rom == HD_ROM_A00 && character == U'°')
        character = U'ﾟ'; /* what every host uses for it */
    if (character == U'µ')
        character = U'μ';
    for (unsigned code = HD_FIRST_ROM_CODE; code <= 0xFF; code++)
        if (code != HD_PREFIX && hd_to_unicode(rom, (uint8_t)code) == character)
            return (uint8_t)code;
    return 0;
}
