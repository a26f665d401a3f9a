#include "render/misung/bitmap_font.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>
#include <zlib.h>

#define SIZE_LIMIT (16 * MIB)
#define GROWTH (256 * KIB)

static const char *const names[BITMAP_FONT_COUNT] = {
    [BITMAP_LATIN_SERIF] = "8x16",       [BITMAP_LATIN_SANS] = "8x13",
    [BITMAP_KOREAN_GOTHIC] = "hanglg16", [BITMAP_KOREAN_MYEONGJO] = "hanglm16",
    [BITMAP_ALL_HANGUL] = "18x18ko",     [BITMAP_CHINESE] = "gb16st",
};

int bitmap_font_find(enum bitmap_font_id id, char path[PATH_MAX], struct cause *cause)
{
    static const char *const folders[] = {"fonts/X11/misc", "X11/fonts/misc", "fonts/misc"};
    for (size_t i = 0; i < ARRAY_LENGTH(folders); i++) {
        snprintf(path, PATH_MAX, "/usr/share/%s/%s.pcf.gz", folders[i], names[id]);
        if (access(path, R_OK) == 0)
            return 0;
    }
    return FAIL(cause, -ENOENT, "the font %s is missing; install the package xfonts-base",
                names[id]);
}

/* FreeType reads gzip itself, but inflates from the start again for every step back. */
static long inflate_whole(const char *path, FT_Byte **bytes)
{
    gzFile file = gzopen(path, "rbe");
    size_t size = 0;
    int length = file ? (int)GROWTH : -1;
    while (length == GROWTH && size < SIZE_LIMIT) {
        FT_Byte *grown = realloc(*bytes, size + GROWTH);
        *bytes = grown ? grown : *bytes;
        length = grown ? gzread(file, grown + size, GROWTH) : -1;
        size += (size_t)max_int(length, 0);
    }
    if (file)
        gzclose(file);
    return length < 0 ? -1 : (long)size;
}

int bitmap_font_open(struct bitmap_font *font, FT_Library library, enum bitmap_font_id id,
                     struct cause *cause)
{
    char path[PATH_MAX];
    if (font->face)
        return 0;
    int result = bitmap_font_find(id, path, cause);
    if (result < 0)
        return result;
    long size = inflate_whole(path, &font->file);
    if (size < 0 || FT_New_Memory_Face(library, font->file, size, 0, &font->face) ||
        font->face->num_charmaps == 0 || FT_Set_Charmap(font->face, font->face->charmaps[0]) ||
        FT_Select_Size(font->face, 0)) {
        bitmap_font_close(font);
        return FAIL(cause, -EIO, "cannot load the font %s", path);
    }
    return 0;
}

void bitmap_font_close(struct bitmap_font *font)
{
    if (font->face)
        FT_Done_Face(font->face);
    free(font->file);
    *font = (struct bitmap_font){0};
}
