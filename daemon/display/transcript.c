#include "daemon/display/transcript.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

/* FNV-1a. zlib's CRC is too short: one collision would lose a line of the script. */
uint64_t identity_of(const char *format, ...)
{
    char *words;
    va_list arguments;
    va_start(arguments, format);
    int length = vasprintf(&words, format, arguments);
    va_end(arguments);
    if (length < 0)
        return 0;
    uint64_t hash = UINT64_C(0xCBF29CE484222325);
    for (const char *at = words; *at; at++)
        hash = (hash ^ (uint8_t)*at) * UINT64_C(0x100000001B3);
    free(words);
    return hash | 1;
}
