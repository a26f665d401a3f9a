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

/* -ENOENT if no installed font has it, or -ENOMEM. */
int system_font_for_character(uint32_t code, struct font_file *file);
void system_fonts_release(void);
