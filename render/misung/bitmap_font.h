/* The X11 bitmap fonts of the package xfonts-base, each opened on first use. */
#pragma once

#include "base/cause.h"

#include <ft2build.h>
#include FT_FREETYPE_H
#include <limits.h>

enum bitmap_font_id {
    BITMAP_LATIN_SERIF,     /* by Latin-1 */
    BITMAP_LATIN_SANS,      /* by Unicode */
    BITMAP_KOREAN_GOTHIC,   /* by KS X 1001, without the top bits */
    BITMAP_KOREAN_MYEONGJO, /* likewise */
    BITMAP_ALL_HANGUL,      /* by Unicode */
    BITMAP_CHINESE,         /* by GB2312, without the top bits */
    BITMAP_FONT_COUNT,
};

struct bitmap_font {
    FT_Face face;
    FT_Byte *file;
};

/* The cause names the package to install. */
int bitmap_font_find(enum bitmap_font_id id, char path[PATH_MAX], struct cause *cause);

/* Does nothing to a font that is open. */
int bitmap_font_open(struct bitmap_font *font, FT_Library library, enum bitmap_font_id id,
                     struct cause *cause);
void bitmap_font_close(struct bitmap_font *font);
