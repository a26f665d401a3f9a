#include "render/misung/writer.h"

void ms_stamp(struct dots *dots, box_t box, const struct ms_glyph *glyph)
{
    const struct ms_glyph copy = *glyph; /* which the dots cannot alias */
    box_t shown = box_intersect(box, dots_bounds(dots));
    dots_fill(dots, box, false);
    for (int y = shown.y1; y < shown.y2; y++) {
        uint8_t *row = dots_row(dots, y);
        for (int x = shown.x1; x < shown.x2; x++)
            row[x] |= ms_glyph_dot(&copy, box, x, y);
    }
}

static box_t place_for(const struct ms_writer *writer, int width)
{
    return box_at(writer->x, writer->y, writer->size & MS_WIDE ? 2 * width : width,
                  writer->size & MS_TALL ? 2 * MS_CELL_HEIGHT : MS_CELL_HEIGHT);
}

static box_t on_next_line(const struct ms_writer *writer, box_t box)
{
    box = box_move(box, -box.x1, box_height(box));
    return box.y2 > writer->dots->height ? box_move(box, 0, -box.y1) : box;
}

static box_t wrapped(const struct ms_writer *writer, box_t box)
{
    return box.x2 > writer->dots->width ? on_next_line(writer, box) : box;
}

void ms_writer_move(struct ms_writer *writer, int x, int y)
{
    writer->x = x;
    writer->y = y;
    writer->written_count = 0;
}

static bool is_blank(const struct ms_glyph *glyph)
{
    for (int y = 0; y < MS_CELL_HEIGHT; y++)
        if (glyph->rows[y])
            return false;
    return true;
}

void ms_writer_put(struct ms_writer *writer, const struct ms_glyph *glyph, uint32_t unicode)
{
    struct ms_glyph styled = *glyph;
    box_t box = wrapped(writer, place_for(writer, glyph->width));
    if (writer->underline)
        styled.rows[MS_CELL_HEIGHT - 1] = UINT16_MAX;
    for (int y = 0; writer->inverse && y < MS_CELL_HEIGHT; y++)
        styled.rows[y] ^= UINT16_MAX;
    ms_stamp(writer->dots, box, &styled);
    ms_characters_put(writer->characters,
                      &(struct ms_character){is_blank(glyph) ? 0 : unicode, box, styled});
    writer->x = box.x2;
    writer->y = box.y1;
    writer->written[writer->written_end++ % MS_WRITER_HISTORY] = box;
    writer->written_count = min_size(writer->written_count + 1, MS_WRITER_HISTORY);
}

void ms_writer_new_line(struct ms_writer *writer)
{
    ms_writer_move(writer, 0, on_next_line(writer, place_for(writer, MS_CELL_WIDTH)).y1);
}

static box_t cell_before(const struct ms_writer *writer)
{
    box_t cell = place_for(writer, MS_CELL_WIDTH);
    if (cell.x1 >= box_width(cell))
        return box_move(cell, -box_width(cell), 0);
    if (cell.y1 >= box_height(cell))
        return box_move(cell, writer->dots->width - cell.x2, -box_height(cell));
    return (box_t){0, cell.y1, cell.x1, cell.y2};
}

void ms_writer_backspace(struct ms_writer *writer)
{
    box_t box = cell_before(writer);
    if (writer->written_count > 0) {
        writer->written_count--;
        box = writer->written[--writer->written_end % MS_WRITER_HISTORY];
    }
    dots_fill(writer->dots, box, false);
    ms_characters_erase(writer->characters, box);
    writer->x = box.x1;
    writer->y = box.y1;
}

box_t ms_writer_cursor(const struct ms_writer *writer, enum ms_cursor shape)
{
    box_t next = wrapped(writer, place_for(writer, MS_CELL_WIDTH));
    int width = shape == MS_CURSOR_DOT ? 1 : MS_CELL_WIDTH;
    int height = shape == MS_CURSOR_BLOCK ? MS_CELL_HEIGHT : 1;
    if (shape == MS_CURSOR_OFF)
        return (box_t){0};
    return box_intersect(box_at(next.x1, next.y2 - height, width, height),
                         dots_bounds(writer->dots));
}
