#include "render/hd44780/shapes.h"

#include "base/util.h"
#include "render/hd44780/glyphs.h"

#include <stdlib.h>
#include <string.h>

#define WIDTH HD_GLYPH_WIDTH
#define HEIGHT HD_CHARACTER_ROWS
#define FULL_ROW 0x3F /* also where cells are 6 dots wide */
#define NARROW_ROW 0x0C
#define FIRST_LEFTWARD 4 /* the characters below it are the ends of bars that run to the right */

/* A digit's characters. Large digits need only the first three, with which they fill a cell. */
enum { UPPER, LOWER, BOTH, FULL };

enum segment {
    TOP = 1,
    UPPER_RIGHT = 2,
    LOWER_RIGHT = 4,
    BOTTOM = 8,
    LOWER_LEFT = 16,
    UPPER_LEFT = 32,
    MIDDLE = 64
};
static const uint8_t segments_of[] = {0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F};

static uint8_t bar_end(int dots, int width, bool leftwards)
{
    unsigned ones = (1U << dots) - 1;
    return (uint8_t)(leftwards ? ones : ones << (width - dots));
}

static uint8_t digit_row(int character, int row, int stroke)
{
    bool is_upper = row < stroke && (character == UPPER || character == BOTH);
    bool is_lower = row >= HEIGHT - stroke && (character == LOWER || character == BOTH);
    return is_upper || is_lower || character == FULL ? FULL_ROW : 0;
}

static uint8_t shape_row(enum bp_shapes shapes, int character, int row)
{
    switch (shapes) {
    case BP_BARS:
        return bar_end(character % FIRST_LEFTWARD + 1, WIDTH, character >= FIRST_LEFTWARD);
    case BP_WIDE_BARS:
        return HEIGHT - 1 - row <= character ? FULL_ROW : 0;
    case BP_NARROW_BARS:
        return HEIGHT - 1 - row <= character ? NARROW_ROW : 0;
    case BP_MEDIUM_DIGITS:
        return digit_row(character, row, HEIGHT / 4);
    default:
        return digit_row(character, row, HEIGHT / 2);
    }
}

void hd_shapes_load(enum bp_shapes shapes, uint8_t bank[HD_CGRAM_SIZE])
{
    for (int i = 0; i < HD_CGRAM_SIZE; i++)
        bank[i] = shape_row(shapes, i / HEIGHT, i % HEIGHT);
}

void hd_draw_bar(struct hd_terminal *terminal, struct hd_cell start, bool leftwards, int dots,
                 uint8_t block)
{
    int first_end = leftwards ? FIRST_LEFTWARD : 0;
    uint8_t full = block ? block : (uint8_t)(first_end + WIDTH - 2);
    bool is_in_old_bar = true;
    for (struct hd_cell cell = start; hd_terminal_has(terminal, cell); dots -= WIDTH) {
        uint8_t old = (uint8_t)hd_terminal_get(terminal, cell);
        bool was_end = old >= first_end && old < first_end + FIRST_LEFTWARD;
        if (dots > 0)
            hd_terminal_put(terminal, cell, dots >= WIDTH ? full : (uint8_t)(first_end + dots - 1));
        else if (is_in_old_bar && (old == full || was_end))
            hd_terminal_put(terminal, cell, ' ');
        is_in_old_bar &= old == full;
        cell.column += leftwards ? -1 : 1;
    }
}

void hd_draw_vertical_bar(struct hd_terminal *terminal, int column, int dots)
{
    for (int row = terminal->rows - 1; row >= 0; row--, dots -= HEIGHT)
        hd_terminal_put(terminal, (struct hd_cell){column, row},
                        dots > 0 ? (uint8_t)(min_int(dots, HEIGHT) - 1) : ' ');
}

static uint8_t character_of_strokes(bool upper, bool lower)
{
    if (upper)
        return lower ? BOTH : UPPER;
    return lower ? LOWER : ' ';
}

/* The upright segment in a column of a digit, or 0 for the middle column. */
static unsigned upright(int column, bool is_lower)
{
    static const unsigned uprights[2][HD_DIGIT_COLUMNS] = {{UPPER_LEFT, 0, UPPER_RIGHT},
                                                           {LOWER_LEFT, 0, LOWER_RIGHT}};
    return uprights[is_lower][column];
}

/* A large digit is seven half cells high. */
static bool has_half_cell(unsigned segments, int column, int half)
{
    static const unsigned across[] = {TOP, 0, 0, MIDDLE, 0, 0, BOTTOM, 0};
    unsigned here = across[half];
    if (half <= 3)
        here |= upright(column, false);
    if (half >= 3 && half <= 6)
        here |= upright(column, true);
    return segments & here;
}

void hd_draw_large_digit(struct hd_terminal *terminal, int column, int digit)
{
    unsigned segments = segments_of[digit];
    for (int row = 0; row < 4; row++)
        for (int x = 0; x < HD_DIGIT_COLUMNS; x++)
            hd_terminal_put(terminal, (struct hd_cell){column + x, row},
                            character_of_strokes(has_half_cell(segments, x, 2 * row),
                                                 has_half_cell(segments, x, 2 * row + 1)));
}

void hd_draw_medium_digit(struct hd_terminal *terminal, struct hd_cell corner, int digit)
{
    unsigned segments = segments_of[digit];
    const uint8_t strokes[] = {character_of_strokes(segments & TOP, segments & MIDDLE),
                               character_of_strokes(false, segments & BOTTOM)};
    for (int y = 0; y < 2; y++)
        for (int x = 0; x < HD_DIGIT_COLUMNS; x++)
            hd_terminal_put(terminal, (struct hd_cell){corner.column + x, corner.row + y},
                            segments & upright(x, y == 1) ? FULL : strokes[y]);
}

void hd_draw_bounded_bar(struct hd_terminal *terminal, const struct hd_bounded_bar *bar)
{
    const int width = WIDTH + 1;
    int full = 2 * bar->number;
    int dots = abs(bar->dots);
    uint8_t block[HEIGHT], end[HEIGHT];
    for (int row = 0; row < HEIGHT; row++) {
        bool is_lit = bar->style >> (HEIGHT - 1 - row) & 1;
        block[row] = is_lit ? bar_end(width, width, false) : 0;
        end[row] = is_lit ? bar_end(dots % width, width, bar->dots < 0) : 0;
    }
    hd_chip_define(&terminal->chip, full, block);
    hd_chip_define(&terminal->chip, full + 1, end);
    for (int i = 0; i <= bar->last_column - bar->first_column; i++, dots -= width) {
        int column = bar->dots < 0 ? bar->last_column - i : bar->first_column + i;
        hd_terminal_put(terminal, (struct hd_cell){column, bar->row},
                        dots > 0 ? (uint8_t)(full + (dots < width)) : ' ');
    }
}
