#include "render/misung/glyphs.h"
#include "render/mono/character_run.h"

#include "render/text/system_fonts.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>

#define WIDE (2 * MS_CELL_WIDTH)
#define WITHOUT_TOP_BITS 0x7F7F
#define OUTLINE_BASELINE 13
#define SANS_TOP 2 /* the sans-serif font is 13 dots high */
#define SANS_HEIGHT 13

int ms_glyphs_init(struct ms_glyphs *glyphs, struct cause *cause)
{
    return FT_Init_FreeType(&glyphs->library) ? FAIL_NO_MEMORY(cause) : 0;
}

void ms_glyphs_finish(struct ms_glyphs *glyphs)
{
    for (size_t i = 0; i < BITMAP_FONT_COUNT; i++)
        bitmap_font_close(&glyphs->fonts[i]);
    font_close(glyphs->myeongjo_outlines);
    FT_Done_FreeType(glyphs->library);
}

/* The pen is at `left` on the row `baseline`. Returns 1, or 0 if the face lacks the character. */
static int copy_from_face(FT_Face face, uint32_t code, int left, int baseline,
                          struct ms_glyph *glyph)
{
    FT_UInt index = FT_Get_Char_Index(face, code);
    if (index == 0 || FT_Load_Glyph(face, index, FT_LOAD_RENDER | FT_LOAD_TARGET_MONO))
        return 0;
    const FT_Bitmap *bitmap = &face->glyph->bitmap;
    if (bitmap->pixel_mode != FT_PIXEL_MODE_MONO)
        return 0;
    for (int row = 0; row < (int)bitmap->rows; row++) {
        const uint8_t *bits = bitmap->buffer + (ptrdiff_t)row * bitmap->pitch;
        int y = baseline - face->glyph->bitmap_top + row;
        for (int i = 0; y >= 0 && y < MS_CELL_HEIGHT && i < (int)bitmap->width; i++) {
            int x = left + face->glyph->bitmap_left + i;
            if (x >= 0 && x < min_int(glyph->width, WIDE) && bits[i / 8] & 0x80 >> i % 8)
                glyph->rows[y] |= 0x8000 >> x;
        }
    }
    return 1;
}

/* Returns 1, 0 if the font lacks the character, or a negative errno. */
static int copy_bitmap(struct ms_glyphs *glyphs, enum bitmap_font_id id, uint32_t code,
                       struct ms_glyph *glyph, struct cause *cause)
{
    int result = bitmap_font_open(&glyphs->fonts[id], glyphs->library, id, cause);
    if (result < 0)
        return result;
    FT_Face face = glyphs->fonts[id].face;
    int margin = id == BITMAP_ALL_HANGUL; /* 18x18, with a blank rim */
    int top = id == BITMAP_LATIN_SANS ? SANS_TOP : -margin;
    return copy_from_face(face, code, -margin, top + (int)(face->size->metrics.ascender / 64),
                          glyph);
}

static int copy_myeongjo_outline(struct ms_glyphs *glyphs, uint32_t character,
                                 struct ms_glyph *glyph)
{
    struct font_file file;
    struct cause unused;
    if (!glyphs->myeongjo_outlines &&
        system_font_find(FONTS_OF_DISPLAY, SYSTEM_FONT_KOREAN_MYEONGJO, &file, &unused) == 0) {
        int fd = open(file.path, O_RDONLY | O_CLOEXEC);
        if (fd >= 0)
            font_open(&glyphs->myeongjo_outlines, glyphs->library, fd, file.index, false, &unused);
    }
    struct font *font = glyphs->myeongjo_outlines;
    if (!font)
        return 0;
    font_allow_hinting(font);
    if (FT_Set_Pixel_Sizes(font->face, WIDE, MS_CELL_HEIGHT))
        return 0;
    return copy_from_face(font->face, character, 0, OUTLINE_BASELINE, glyph);
}

static int copy_korean(struct ms_glyphs *glyphs, enum ms_code_set set, uint16_t code,
                       enum ms_style style, struct ms_glyph *glyph, struct cause *cause)
{
    uint32_t character = ms_to_unicode(set, code);
    uint16_t standard = set == MS_KS_X_1001 ? code : ms_from_unicode(MS_KS_X_1001, character);
    enum bitmap_font_id id = style == MS_GOTHIC ? BITMAP_KOREAN_GOTHIC : BITMAP_KOREAN_MYEONGJO;
    int found = standard ? copy_bitmap(glyphs, id, standard & WITHOUT_TOP_BITS, glyph, cause) : 0;
    if (found != 0 || character == 0)
        return found;
    if (style == MS_MYEONGJO && copy_myeongjo_outline(glyphs, character, glyph))
        return 1;
    return copy_bitmap(glyphs, BITMAP_ALL_HANGUL, character, glyph, cause);
}

/* Lines and blocks must reach their neighbours. Steps of two rows keep a shade's pattern. */
static void extend_to_cell(struct ms_glyph *glyph)
{
    for (int y = SANS_TOP - 1; y >= 0; y--)
        glyph->rows[y] = glyph->rows[y + 2];
    for (int y = SANS_TOP + SANS_HEIGHT; y < MS_CELL_HEIGHT; y++)
        glyph->rows[y] = glyph->rows[y - 2];
}

/* The row with the fewest dots, which is no bar of the letter; of several, the lowest. */
static int thinnest_row(const struct ms_glyph *glyph, int first, int last)
{
    int thinnest = last;
    for (int y = last - 1; y >= first; y--)
        if (__builtin_popcount(glyph->rows[y]) < __builtin_popcount(glyph->rows[thinnest]))
            thinnest = y;
    return thinnest;
}

/* xfonts-base has no sans-serif font that fills the cell. Drawing a row twice in each third of a
 * letter makes its capitals 12 dots high, on the serif font's baseline. */
static void stretch_to_cell(struct ms_glyph *glyph)
{
    const struct ms_glyph small = *glyph;
    const int doubled[] = {thinnest_row(&small, SANS_TOP + 3, SANS_TOP + 4),
                           thinnest_row(&small, SANS_TOP + 5, SANS_TOP + 7),
                           thinnest_row(&small, SANS_TOP + 8, SANS_TOP + 9)};
    uint16_t *row = glyph->rows;
    for (int y = SANS_TOP; y < SANS_TOP + SANS_HEIGHT; y++) {
        *row++ = small.rows[y];
        if (y == doubled[0] || y == doubled[1] || y == doubled[2])
            *row++ = small.rows[y];
    }
}

static int copy_latin(struct ms_glyphs *glyphs, uint32_t character, enum ms_style style,
                      struct ms_glyph *glyph, struct cause *cause)
{
    int found = character == ' ';
    if (!found && character && style == MS_MYEONGJO)
        found = copy_bitmap(glyphs, BITMAP_LATIN_SERIF, character, glyph, cause);
    if (found || !character)
        return found;
    found = copy_bitmap(glyphs, BITMAP_LATIN_SANS, character, glyph, cause);
    if (character < U'←') /* from there on come pictures, which keep their shape */
        stretch_to_cell(glyph);
    else if ((character >= U'─' && character <= U'▓') || character == U'⌠' || character == U'⌡')
        extend_to_cell(glyph);
    return found;
}

static void make_hollow_box(struct ms_glyph *glyph)
{
    uint16_t right = (uint16_t)(0x20000 >> glyph->width);
    for (int y = 1; y < MS_CELL_HEIGHT - 1; y++)
        glyph->rows[y] = y == 1 || y == MS_CELL_HEIGHT - 2 ? 0x8000 - right : 0x4000 | right;
}

int ms_glyph_find_narrow(struct ms_glyphs *glyphs, uint32_t character, enum ms_style style,
                         struct ms_glyph *glyph, struct cause *cause)
{
    *glyph = (struct ms_glyph){.width = MS_CELL_WIDTH};
    int found = copy_latin(glyphs, character, style, glyph, cause);
    if (found > 0)
        return 0;
    make_hollow_box(glyph);
    return found < 0 ? found : FAIL(cause, -EILSEQ, "no font has U+%04X", (unsigned)character);
}

static bool is_from_card(const struct ms_glyphs *glyphs, enum ms_code_set set, uint16_t code)
{
    return set == MS_SPECIAL && code < MS_SPECIAL_COUNT && glyphs->special[code].width > 0;
}

uint32_t ms_glyph_unicode(const struct ms_glyphs *glyphs, enum ms_code_set set, uint16_t code)
{
    uint32_t character = is_from_card(glyphs, set, code) ? FIRST_CUSTOM_CHARACTER + (uint32_t)code
                                                         : ms_to_unicode(set, code);
    return character ? character : NAMELESS_CHARACTER;
}

int ms_glyph_find(struct ms_glyphs *glyphs, enum ms_code_set set, uint16_t code,
                  enum ms_style hangul, enum ms_style latin, struct ms_glyph *glyph,
                  struct cause *cause)
{
    if (is_from_card(glyphs, set, code)) {
        *glyph = glyphs->special[code];
        return 0;
    }
    if (code < 0x80 || set == MS_CP437)
        return ms_glyph_find_narrow(glyphs, ms_to_unicode(set, code), latin, glyph, cause);
    *glyph = (struct ms_glyph){.width = WIDE};
    int found = set == MS_GB2312
                    ? copy_bitmap(glyphs, BITMAP_CHINESE, code & WITHOUT_TOP_BITS, glyph, cause)
                    : copy_korean(glyphs, set, code, hangul, glyph, cause);
    if (found > 0)
        return 0;
    make_hollow_box(glyph);
    return found < 0 ? found
                     : FAIL(cause, -EILSEQ, "%s does not define %04X; a box stands for it",
                            ms_code_set_name(set), code);
}
