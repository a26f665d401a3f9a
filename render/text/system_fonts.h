/* Finds the distribution's fonts. Fontconfig is slow to start, so it is asked only when a font is
 * not where Debian puts it, or none of the known ones has a character. */
#pragma once

#include "base/cause.h"

#include <stdbool.h>
#include <stdint.h>

enum system_font { SYSTEM_FONT_SANS, SYSTEM_FONT_KOREAN_GOTHIC, SYSTEM_FONT_KOREAN_MYEONGJO };

struct font_file {
    const char *path; /* lasts until system_fonts_release() */
    long index;
};

/* The cause names the package to install. */
int system_font_find(enum system_font which, struct font_file *file, struct cause *cause);

/* The rank of the first installed font that has all of these characters, or -ENOENT or -ENOMEM.
 * With `script_tags`, which end at a 0, it must have OpenType rules for one of them too. */
int system_font_search(const uint32_t *codes, size_t count, const uint32_t *script_tags);
struct font_file system_font_of_rank(int rank);

void system_fonts_release(void);
