/* Finds the distribution's fonts, or those that are pinned in their place. Fontconfig is slow to
 * start, so it is asked only when a font is not where Debian puts it, or none of the known ones has
 * a character. */
#pragma once

#include "base/cause.h"

#include <stdbool.h>
#include <stdint.h>

enum system_font { SYSTEM_FONT_SANS, SYSTEM_FONT_KOREAN_GOTHIC, SYSTEM_FONT_KOREAN_MYEONGJO };

/* The two are the same unless fonts are pinned. */
enum font_source { FONTS_OF_DISPLAY, FONTS_INSTALLED };

struct font_file {
    const char *path; /* lasts until system_fonts_release() */
    long index;
};

/* From now on, every display has only this folder's fonts. They rank by their files' names, and
 * the first stands for SYSTEM_FONT_SANS. Call it once, before there is a display. Returns their
 * number. */
int system_fonts_pin(const char *folder, struct cause *cause);
bool system_fonts_are_pinned(void);

/* The cause names the package to install. */
int system_font_find(enum font_source source, enum system_font which, struct font_file *file,
                     struct cause *cause);

/* The rank of the first font that has all of these characters, or -ENOENT or -ENOMEM. With
 * `script_tags`, which end at a 0, it must have OpenType rules for one of them too. */
int system_font_search(enum font_source source, const uint32_t *codes, size_t count,
                       const uint32_t *script_tags);
struct font_file system_font_of_rank(enum font_source source, int rank);

void system_fonts_release(void);
