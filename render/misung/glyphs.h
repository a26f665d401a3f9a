/* The dots of a character, from whichever font has it. */
#pragma once

#include "protocol/misung/table.h"
#include "render/box.h"
#include "render/misung/bitmap_font.h"
#include "render/text/font.h"

#define MS_SPECIAL_COUNT 256

struct ms_glyph {
    int width;                     /* 8 or 16 */
    uint16_t rows[MS_CELL_HEIGHT]; /* the top bit is the left dot */
};

/* Whether it lights this dot of a box, which it is enlarged to fill. */
static inline bool ms_glyph_dot(const struct ms_glyph *glyph, box_t box, int x, int y)
{
    unsigned wide = box_width(box) > glyph->width;
    unsigned tall = box_height(box) > MS_CELL_HEIGHT;
    return (unsigned)glyph->rows[(y - box.y1) >> tall] << ((x - box.x1) >> wide) & 0x8000;
}

struct ms_glyphs {
    FT_Library library;
    struct bitmap_font fonts[BITMAP_FONT_COUNT];
    struct font *myeongjo_outlines;
    struct ms_glyph special[MS_SPECIAL_COUNT]; /* from the card; of width 0 where it has none */
};

int ms_glyphs_init(struct ms_glyphs *glyphs, struct cause *cause);
void ms_glyphs_finish(struct ms_glyphs *glyphs);

/* A character that is undefined, or whose font is missing, fails and leaves a hollow box. */
int ms_glyph_find(struct ms_glyphs *glyphs, enum ms_code_set set, uint16_t code,
                  enum ms_style hangul, enum ms_style latin, struct ms_glyph *glyph,
                  struct cause *cause);

/* What a glyph that was found stands for. */
uint32_t ms_glyph_unicode(const struct ms_glyphs *glyphs, enum ms_code_set set, uint16_t code);

/* An 8x16 character by its Unicode number. */
int ms_glyph_find_narrow(struct ms_glyphs *glyphs, uint32_t character, enum ms_style style,
                         struct ms_glyph *glyph, struct cause *cause);
