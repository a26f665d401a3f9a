#include "daemon/display/transcript.h"

#include <limits.h>
#include <stdarg.h>
#include <stdio.h>

/* FNV-1a. zlib's CRC is too short: one collision would lose a line of the script. */
uint64_t identity_of(const char *format, ...)
{
    char words[PATH_MAX];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(words, sizeof words, format, arguments);
    va_end(arguments);
    uint64_t hash = UINT64_C(0xCBF29CE484222325);
    for (const char *at = words; *at; at++)
        hash = (hash ^ (uint8_t)*at) * UINT64_C(0x100000001B3);
    return hash | 1;
}
