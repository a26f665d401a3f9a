/* A FreeType face read through a descriptor. It is never mapped: a mapped file that someone
 * truncates would kill the daemon with SIGBUS. */
#pragma once

#include "base/cause.h"

#include <ft2build.h>
#include FT_FREETYPE_H
#include <stdbool.h>
#include <stdint.h>
#include <sys/stat.h>

#define FONT_MEMORY_LIMIT (32 * MIB)

struct font {
    FT_Library library;
    FT_Face face;
    uint32_t serial; /* names this face's glyphs in caches */
    int fd;
    long index;
    struct stat status;
    FT_StreamRec stream;
    unsigned reads_left;
    uint8_t *memory;                /* the whole file, if that was asked for */
    struct hb_face_t *shaping_face; /* made by shaping_font.c when it is first needed */
};

/* Takes over the descriptor, also on failure. What is no outline font is -EIO. */
int font_open(struct font **font, FT_Library library, int fd, long index, bool in_memory,
              struct cause *cause);
void font_close(struct font *font);

/* 0 if the font lacks the character. */
unsigned font_glyph_index(const struct font *font, uint32_t code);

/* The first `size` bytes of a table. */
bool font_read_table(struct font *font, uint32_t tag, void *bytes, size_t size);

void font_drop_shaping_face(struct font *font);

/* Call before loading a hinted glyph through the face itself, which reads many others. */
void font_allow_hinting(struct font *font);

/* Into the face's glyph slot, in font units. */
FT_Error font_load_outline(struct font *font, unsigned index);
