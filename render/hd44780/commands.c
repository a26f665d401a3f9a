#include "render/hd44780/commands.h"

#include "render/hd44780/shapes.h"

#include <errno.h>

#define ROW_LENGTH 20 /* in the cell numbers and addresses that suit every size */

static void change_control(struct hd_terminal *terminal, int off, int on)
{
    hd_terminal_execute(terminal,
                        (uint8_t)((hd_chip_display_control(&terminal->chip) & ~off) | on));
}

static int refuse_place(const struct hd_terminal *terminal, struct cause *cause)
{
    return FAIL(cause, -EINVAL, "that is beyond %dx%d; compare --model with the LCD's size",
                terminal->columns, terminal->rows);
}

static int move(struct hd_terminal *terminal, struct hd_cell cell, struct cause *cause)
{
    if (hd_terminal_has(terminal, cell)) {
        hd_terminal_move(terminal, cell);
        return 0;
    }
    terminal->is_off_screen = terminal->clips;
    return terminal->clips ? 0 : refuse_place(terminal, cause);
}

static void move_within(struct hd_terminal *terminal, struct hd_cell cell)
{
    hd_terminal_move(terminal, (struct hd_cell){clamp_int(cell.column, 0, terminal->columns - 1),
                                                clamp_int(cell.row, 0, terminal->rows - 1)});
}

/* Hosts that count from 0 by mistake are common, and are seen to work. */
static struct hd_cell cell_from(int first, int column, int row)
{
    return (struct hd_cell){max_int(column - first, 0), max_int(row - first, 0)};
}

/* Adafruit's firmware counts in bytes, so 0 is 256. */
static void move_carrying(struct hd_terminal *terminal, uint8_t column, uint8_t row)
{
    int x = (uint8_t)(column - 1);
    int y = (uint8_t)(row - 1 + x / terminal->columns);
    hd_terminal_move(terminal, (struct hd_cell){x % terminal->columns, y % terminal->rows});
}

/* OpenLCD takes a row that the LCD lacks for its last, but misses the one right below that. */
static void move_to_20x4_address(struct hd_terminal *terminal, int address)
{
    int offset = address % HD_SECOND_LINE_ADDRESS;
    int row = address / HD_SECOND_LINE_ADDRESS + offset / ROW_LENGTH * 2;
    if (offset >= 2 * ROW_LENGTH)
        offset = row = 0;
    bool is_lost = row == terminal->rows;
    hd_terminal_move(terminal, (struct hd_cell){offset % ROW_LENGTH,
                                                is_lost ? 0 : min_int(row, terminal->rows - 1)});
    terminal->is_off_screen = is_lost;
}

static void new_line(struct hd_terminal *terminal, bool blanks_the_rest)
{
    struct hd_cell cell = hd_terminal_cursor(terminal);
    for (; blanks_the_rest && cell.column < terminal->columns; cell.column++)
        hd_terminal_put(terminal, cell, ' ');
    hd_terminal_next_row(terminal, 0);
}

static void define(struct hd_terminal *terminal, const struct bp_command *command)
{
    struct bp_definition definition = bp_definition_in(command);
    hd_chip_define(&terminal->chip, definition.number, definition.rows);
}

static void load_shapes(struct hd_terminal *terminal, enum bp_shapes shapes)
{
    uint8_t bank[HD_CGRAM_SIZE];
    hd_shapes_load(shapes, bank);
    hd_chip_load(&terminal->chip, bank);
}

static int check_digit(const struct hd_terminal *terminal, struct hd_cell corner, int digit,
                       struct cause *cause)
{
    if (digit < 0 || digit > 9)
        return FAIL(cause, -EINVAL, "that is no digit");
    return hd_terminal_has(terminal, corner) ? 0 : refuse_place(terminal, cause);
}

static int draw_large_digit(struct hd_terminal *terminal, int column, int digit,
                            struct cause *cause)
{
    int result = check_digit(terminal, (struct hd_cell){column, HD_MAX_ROWS - 1}, digit, cause);
    if (result == 0)
        hd_draw_large_digit(terminal, column, digit);
    return result;
}

static int draw_bounded_bar(struct hd_terminal *terminal, const uint8_t *parameters,
                            struct cause *cause)
{
    struct hd_bounded_bar bar = {parameters[0], parameters[1], parameters[2],
                                 parameters[3], parameters[5], (int8_t)parameters[4]};
    if (bar.number > 3)
        return FAIL(cause, -EINVAL, "the bars are 0 to 3");
    if (!hd_terminal_has(terminal, (struct hd_cell){bar.first_column, bar.row}))
        return refuse_place(terminal, cause);
    hd_draw_bounded_bar(terminal, &bar);
    return 0;
}

static int draw(struct hd_terminal *terminal, enum hd_rom rom, const struct bp_command *command,
                struct cause *cause)
{
    const uint8_t *parameters = bp_parameters(command);
    struct hd_cell cell;
    int result;
    switch (command->row->action) {
    case BP_BAR:
        cell = cell_from(1, parameters[0], parameters[1]);
        hd_draw_bar(terminal, cell, parameters[2] != 0, parameters[3], hd_from_unicode(rom, U'█'));
        return hd_terminal_has(terminal, cell) ? 0 : refuse_place(terminal, cause);
    case BP_VERTICAL_BAR:
        cell = cell_from(1, parameters[0], 1);
        hd_draw_vertical_bar(terminal, cell.column, parameters[1]);
        return hd_terminal_has(terminal, cell) ? 0 : refuse_place(terminal, cause);
    case BP_BOUNDED_BAR:
        return draw_bounded_bar(terminal, parameters, cause);
    case BP_LARGE_DIGIT:
        cell = cell_from(1, parameters[0], HD_MAX_ROWS);
        result = draw_large_digit(terminal, cell.column, parameters[1], cause);
        cell.column = min_int(cell.column + HD_DIGIT_COLUMNS, terminal->columns) - 1;
        return result < 0 ? result : move(terminal, cell, cause);
    case BP_STYLED_DIGIT:
        result = draw_large_digit(terminal, parameters[1], parameters[2] - '0', cause);
        if (result == 0)
            load_shapes(terminal, BP_LARGE_DIGITS);
        return result;
    case BP_MEDIUM_DIGIT:
        cell = cell_from(1, parameters[1], parameters[0]);
        result = check_digit(terminal, cell, parameters[2], cause);
        if (result == 0)
            hd_draw_medium_digit(terminal, cell, parameters[2]);
        return result;
    case BP_MARQUEE_CHARACTER:
        return hd_marquee_hide(terminal, parameters[0], parameters[1], cause);
    case BP_MARQUEE:
        return hd_marquee_start(terminal, parameters[0], parameters[1], parameters[2], cause);
    default:
        return 0;
    }
}

int hd_run(struct hd_terminal *terminal, enum hd_rom rom, const struct bp_command *command,
           struct cause *cause)
{
    const uint8_t *parameters = bp_parameters(command);
    int value = command->row->value;
    int place = bp_place_in_run(command);
    struct hd_cell cursor = hd_terminal_cursor(terminal);
    switch (command->row->action) {
    case BP_DATA:
        hd_chip_write(&terminal->chip, bp_character(command));
        return 0;
    case BP_TEXT:
        hd_terminal_write(terminal, bp_character(command));
        return 0;
    case BP_INSTRUCTION:
        hd_terminal_execute(terminal, bp_code(command));
        return 0;
    case BP_FIXED_INSTRUCTION:
        hd_terminal_execute(terminal, (uint8_t)value);
        return 0;
    case BP_SWITCH_ON:
        change_control(terminal, 0, value);
        return 0;
    case BP_SWITCH_OFF:
        change_control(terminal, value, 0);
        return 0;
    case BP_CURSOR_STYLE:
        change_control(terminal, HD_CURSOR_ON | HD_BLINK_ON, value);
        return 0;
    case BP_CLEAR:
        hd_terminal_execute(terminal, HD_CLEAR);
        return 0;
    case BP_HOME:
        hd_terminal_execute(terminal, HD_HOME);
        return 0;
    case BP_MOVE:
        return move(terminal, cell_from(value, parameters[0], parameters[1]), cause);
    case BP_MOVE_CARRYING:
        move_carrying(terminal, parameters[0], parameters[1]);
        return 0;
    case BP_MOVE_ON_GLASS:
        hd_terminal_move(terminal, (struct hd_cell){parameters[0], parameters[1]});
        return 0;
    case BP_MOVE_TO_ADDRESS:
        hd_terminal_execute(terminal, HD_SET_DDRAM_ADDRESS | *parameters);
        return 0;
    case BP_MOVE_TO_20X4_ADDRESS:
        move_to_20x4_address(terminal, place);
        return 0;
    case BP_MOVE_TO_CELL:
        return move(terminal, (struct hd_cell){place % ROW_LENGTH, place / ROW_LENGTH}, cause);
    case BP_MOVE_TO_ROW:
        return move(terminal, (struct hd_cell){0, place}, cause);
    case BP_STEP:
        hd_terminal_step(terminal, value);
        return 0;
    case BP_STEP_COLUMN:
        cursor.column += terminal->is_off_screen + value;
        move_within(terminal, cursor);
        return 0;
    case BP_STEP_ROW:
        cursor.row += value;
        move_within(terminal, cursor);
        return 0;
    case BP_BACKSPACE:
        hd_terminal_backspace(terminal);
        return 0;
    case BP_DELETE:
        if (!terminal->is_off_screen)
            hd_terminal_put(terminal, cursor, ' ');
        return 0;
    case BP_RETURN:
        hd_terminal_move(terminal, (struct hd_cell){0, cursor.row});
        return 0;
    case BP_LINE_FEED:
        hd_terminal_next_row(terminal, cursor.column);
        return 0;
    case BP_NEW_LINE:
        new_line(terminal, value);
        return 0;
    case BP_WRAP:
        terminal->wraps = value;
        return 0;
    case BP_DEFINE:
        define(terminal, command);
        return 0;
    case BP_DEFINE_AND_CLEAR:
        define(terminal, command);
        hd_terminal_start_chip(terminal);
        return 0;
    case BP_LOAD_SHAPES:
        load_shapes(terminal, (enum bp_shapes)value);
        return 0;
    default:
        return draw(terminal, rom, command, cause);
    }
}
