/* Text on the text layer: the cursor, and the attributes of the characters to come. */
#pragma once

#include "render/misung/characters.h"

#define MS_WRITER_HISTORY 1024 /* more characters than a screen holds */

struct ms_writer {
    struct dots *dots;
    struct ms_characters *characters; /* that those dots show */
    int x, y; /* may be at the right edge: a full line wraps only when more follows */
    bool inverse, underline;
    int size;                         /* MS_WIDE, MS_TALL */
    box_t written[MS_WRITER_HISTORY]; /* since the cursor was placed, for backspace */
    size_t written_end, written_count;
};

void ms_writer_move(struct ms_writer *writer, int x, int y);
void ms_writer_put(struct ms_writer *writer, const struct ms_glyph *glyph, uint32_t unicode);
void ms_writer_new_line(struct ms_writer *writer);
void ms_writer_backspace(struct ms_writer *writer);

/* The dots that a cursor of this shape covers. */
box_t ms_writer_cursor(const struct ms_writer *writer, enum ms_cursor shape);

/* Overwrites the box with the glyph, which is enlarged to fill it. */
void ms_stamp(struct dots *dots, box_t box, const struct ms_glyph *glyph);
