#include "render/text/shaping_need.h"

#include "base/encoding.h"
#include "render/text/line.h"

#include <string.h>
#include <utf8proc.h>

static bool is_within(uint32_t code, uint32_t first, uint32_t last)
{
    return code >= first && code <= last;
}

static bool is_arabic_presentation_form(uint32_t code)
{
    /* From FDF0 they are signs for whole words, which any text may have. */
    return is_within(code, 0xFB50, 0xFDC7) || is_within(code, 0xFE70, 0xFEFC);
}

/* The blocks of the scripts of the Middle East, Africa, and South and South-East Asia. */
static bool is_in_complex_script(uint32_t code)
{
    return is_within(code, 0x0590, 0x109F) || is_within(code, 0x1700, 0x1AAF) ||
           is_within(code, 0x1B00, 0x1CFF) || is_within(code, 0xA800, 0xABFF) ||
           is_within(code, 0x10800, 0x11FFF) || is_within(code, 0x1E800, 0x1EDFF);
}

static bool is_mark_or_backward_letter(uint32_t code)
{
    const utf8proc_property_t *property = utf8proc_get_property((utf8proc_int32_t)code);
    return property->category == UTF8PROC_CATEGORY_MN ||
           property->category == UTF8PROC_CATEGORY_MC ||
           property->bidi_class == UTF8PROC_BIDI_CLASS_R ||
           property->bidi_class == UTF8PROC_BIDI_CLASS_AL;
}

bool text_needs_shaping(const char *text)
{
    size_t length = strlen(text);
    if (is_ascii(text, length))
        return false;
    bool found = false;
    for (const char *end = text + length; text < end;) {
        uint32_t code = line_next_code(&text, end);
        if (is_arabic_presentation_form(code))
            return false;
        found |= is_in_complex_script(code) && is_mark_or_backward_letter(code);
    }
    return found;
}
