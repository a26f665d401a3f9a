#include "render/text/font.h"

#include "render/text/harfbuzz.h"

#include FT_TRUETYPE_TABLES_H
#include FT_TRUETYPE_TAGS_H
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Parts of a glyph can have parts in turn, a trillion in all, and FreeType follows every one. It
 * reads for each, so refusing further reads ends that. */
#define READS_FOR_A_GLYPH 1024
#define READS_FOR_OPENING 65536

static unsigned long read_stream(FT_Stream stream, unsigned long offset, unsigned char *buffer,
                                 unsigned long count)
{
    struct font *font = stream->descriptor.pointer;
    if (count == 0) /* a seek, for which 0 means success */
        return offset > stream->size;
    if (font->reads_left == 0 || offset > stream->size)
        return 0;
    font->reads_left--;
    if (font->memory) {
        count = min_size(count, stream->size - offset);
        memcpy(buffer, font->memory + offset, count);
        return count;
    }
    ssize_t length = pread(font->fd, buffer, count, (off_t)offset);
    return length < 0 ? 0 : (unsigned long)length;
}

/* FreeType opens other formats too, some of them compressed without bound. */
static bool is_truetype_or_opentype(struct font *font)
{
    static const char tags[][4] = {
        {0, 1, 0, 0}, {'O', 'T', 'T', 'O'}, {'t', 'r', 'u', 'e'}, {'t', 't', 'c', 'f'}};
    unsigned char tag[4] = {0};
    read_stream(&font->stream, 0, tag, sizeof tag);
    for (size_t i = 0; i < ARRAY_LENGTH(tags); i++)
        if (memcmp(tag, tags[i], sizeof tag) == 0)
            return true;
    return false;
}

/* FreeType opens a file that is cut short within its outlines, and then draws nothing. */
static bool has_glyph_data(FT_Face face)
{
    static const FT_ULong tables[] = {TTAG_glyf, TTAG_CFF, TTAG_CFF2};
    for (size_t i = 0; i < ARRAY_LENGTH(tables); i++) {
        FT_ULong length = 0;
        if (FT_Load_Sfnt_Table(face, tables[i], 0, NULL, &length) == 0)
            return face->num_glyphs > 0;
    }
    return false;
}

static int open_face(struct font *font, struct cause *cause)
{
    static uint32_t last_serial;
    font->serial = ++last_serial;
    font->reads_left = READS_FOR_OPENING;
    font->stream = (FT_StreamRec){
        .size = (unsigned long)font->status.st_size,
        .descriptor.pointer = font,
        .read = read_stream,
    };
    if (!is_truetype_or_opentype(font))
        return FAIL(cause, -EIO, "not a TrueType or OpenType font");
    FT_Open_Args source = {.flags = FT_OPEN_STREAM, .stream = &font->stream};
    FT_Face face;
    errno = 0;
    FT_Error error = FT_Open_Face(font->library, &source, font->index, &face);
    if (errno == ENOMEM) { /* FreeType may take that for a broken table, and go on without it */
        if (!error)
            FT_Done_Face(face);
        return FAIL_NO_MEMORY(cause);
    }
    if (error)
        return FAIL(cause, -EIO, "not a usable font (FreeType error %d)", error);
    if (!FT_IS_SCALABLE(face) || face->units_per_EM == 0) {
        FT_Done_Face(face);
        return FAIL(cause, -EIO, "the font has no outlines; use a TrueType or OpenType font");
    }
    if (!has_glyph_data(face)) {
        FT_Done_Face(face);
        return FAIL(cause, -EIO, "the font's outlines are missing or cut short");
    }
    if (!face->charmap && face->num_charmaps > 0)
        FT_Set_Charmap(face, face->charmaps[0]);
    font->face = face;
    return 0;
}

static int read_whole(struct font *font, struct cause *cause)
{
    if (font->status.st_size > (off_t)FONT_MEMORY_LIMIT)
        return FAIL(cause, -E2BIG, "the font is over the limit of 32 MiB for keeping in memory");
    size_t size = (size_t)font->status.st_size;
    font->memory = malloc(size + 1);
    if (!font->memory)
        return FAIL_NO_MEMORY(cause);
    if (pread(font->fd, font->memory, size, 0) != (ssize_t)size)
        return FAIL(cause, -EIO, "cannot read the whole file");
    return 0;
}

int font_open(struct font **font, FT_Library library, int fd, long index, bool in_memory,
              struct cause *cause)
{
    struct font *opened = malloc(sizeof *opened);
    if (!opened) {
        close(fd);
        return FAIL_NO_MEMORY(cause);
    }
    *opened = (struct font){.library = library, .fd = fd, .index = index};
    int result = fstat(fd, &opened->status) < 0 ? FAIL(cause, -EIO, "cannot read the file") : 0;
    if (result == 0 && in_memory)
        result = read_whole(opened, cause);
    if (result == 0)
        result = open_face(opened, cause);
    if (result < 0)
        font_close(opened);
    else
        *font = opened;
    return result;
}

void font_close(struct font *font)
{
    if (!font)
        return;
    font_drop_shaping_face(font);
    if (font->face)
        FT_Done_Face(font->face);
    close(font->fd);
    free(font->memory);
    free(font);
}

unsigned font_glyph_index(const struct font *font, uint32_t code)
{
    unsigned index = FT_Get_Char_Index(font->face, code);
    /* Symbol fonts keep their characters in the private use area. */
    if (index == 0 && code < 0x100 && font->face->charmap &&
        font->face->charmap->encoding == FT_ENCODING_MS_SYMBOL)
        index = FT_Get_Char_Index(font->face, 0xF000 + code);
    return index;
}

bool font_read_table(struct font *font, uint32_t tag, void *bytes, size_t size)
{
    FT_ULong length = size;
    font->reads_left = 1;
    return FT_Load_Sfnt_Table(font->face, tag, 0, bytes, &length) == 0;
}

void font_drop_shaping_face(struct font *font)
{
    if (font->shaping_face)
        hb.face_destroy(font->shaping_face);
    font->shaping_face = NULL;
}

void font_allow_hinting(struct font *font)
{
    font->reads_left = READS_FOR_OPENING;
}

FT_Error font_load_outline(struct font *font, unsigned index)
{
    font->reads_left = READS_FOR_A_GLYPH;
    FT_Error error = FT_Load_Glyph(font->face, index, FT_LOAD_NO_SCALE);
    if (!error && font->face->glyph->format != FT_GLYPH_FORMAT_OUTLINE)
        error = FT_Err_Invalid_Glyph_Format;
    return error;
}
