/* What bytes from 80 up mean. A code is one byte, or two with the first one high. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum ms_code_set { MS_JOHAB, MS_KS_X_1001, MS_GB2312, MS_CP437, MS_SPECIAL };

const char *ms_code_set_name(enum ms_code_set set);

static inline bool ms_is_two_byte_set(enum ms_code_set set)
{
    return set != MS_CP437 && set != MS_SPECIAL;
}

/* How many bytes a character that starts with this one has, or 0 if none does. */
unsigned ms_code_length(enum ms_code_set set, uint8_t first);
bool ms_is_second_byte(enum ms_code_set set, uint8_t byte);

/* Both return 0 for what the set does not define. */
uint32_t ms_to_unicode(enum ms_code_set set, uint16_t code);
uint16_t ms_from_unicode(enum ms_code_set set, uint32_t character);
