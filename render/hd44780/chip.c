#include "render/hd44780/chip.h"

#define HALF (HD_DDRAM_SIZE / 2)

/* Without dividing, for which the bridge's processor has no time. */
static int step_round(int value, bool up, int size)
{
    if (up)
        return value + 1 < size ? value + 1 : 0;
    return (value > 0 ? value : size) - 1;
}

static void step_counter(struct hd_chip *chip, bool up)
{
    int size = chip->in_cgram ? HD_CGRAM_SIZE : HD_DDRAM_SIZE;
    int start = chip->counter < size ? 0 : size; /* of the second DDRAM */
    chip->counter = start + step_round(chip->counter - start, up, size);
}

static void shift_display(struct hd_chip *chip, bool left)
{
    chip->shift = step_round(chip->shift, left, HD_DDRAM_SIZE);
}

int hd_chip_index_at(const struct hd_chip *chip, int address)
{
    if (chip->two_lines && address >= HALF)
        address = HALF + (address < HD_SECOND_LINE_ADDRESS ? 0 : address - HD_SECOND_LINE_ADDRESS);
    return address < HD_DDRAM_SIZE ? address : 0;
}

static void set_ddram_address(struct hd_chip *chip, int address)
{
    chip->in_cgram = false;
    chip->counter = hd_chip_index_at(chip, address);
}

static void go_home(struct hd_chip *chip)
{
    set_ddram_address(chip, 0);
    chip->shift = 0;
}

void hd_chip_execute(struct hd_chip *chip, uint8_t instruction)
{
    switch (hd_instruction_of(instruction)) {
    case HD_NOTHING:
        break;
    case HD_CLEAR:
        for (int i = 0; i < HD_BOTH_DDRAMS; i++)
            chip->ddram[i] = ' ' | chip->mark;
        chip->increments = true;
        go_home(chip);
        break;
    case HD_HOME:
        go_home(chip);
        break;
    case HD_ENTRY_MODE:
        chip->increments = instruction & HD_ENTRY_INCREMENTS;
        chip->entry_shifts = instruction & HD_ENTRY_SHIFTS;
        break;
    case HD_DISPLAY_CONTROL:
        chip->display_on = instruction & HD_DISPLAY_ON;
        chip->cursor_on = instruction & HD_CURSOR_ON;
        chip->blink_on = instruction & HD_BLINK_ON;
        break;
    case HD_SHIFT:
        if (instruction & HD_SHIFT_DISPLAY)
            shift_display(chip, !(instruction & HD_SHIFT_RIGHT));
        else
            step_counter(chip, instruction & HD_SHIFT_RIGHT);
        break;
    case HD_FUNCTION_SET:
        chip->two_lines = instruction & HD_TWO_LINES;
        chip->tall_font = !chip->two_lines && instruction & HD_TALL_FONT;
        break;
    case HD_SET_CGRAM_ADDRESS:
        chip->in_cgram = true;
        chip->counter = instruction - HD_SET_CGRAM_ADDRESS;
        break;
    case HD_SET_DDRAM_ADDRESS:
        set_ddram_address(chip, instruction - HD_SET_DDRAM_ADDRESS);
        break;
    }
}

void hd_chip_write(struct hd_chip *chip, uint8_t data)
{
    (chip->in_cgram ? chip->cgram : chip->ddram)[chip->counter] = data | chip->mark;
    step_counter(chip, chip->increments);
    if (chip->entry_shifts && !chip->in_cgram)
        shift_display(chip, chip->increments);
}

uint16_t hd_chip_read(struct hd_chip *chip)
{
    uint16_t data = (chip->in_cgram ? chip->cgram : chip->ddram)[chip->counter];
    step_counter(chip, chip->increments);
    return data;
}

void hd_chip_mark_all_unconfirmed(struct hd_chip *chip)
{
    for (int i = 0; i < HD_BOTH_DDRAMS; i++)
        chip->ddram[i] |= HD_UNCONFIRMED;
    for (int i = 0; i < HD_CGRAM_SIZE; i++)
        chip->cgram[i] |= HD_UNCONFIRMED;
}

void hd_chip_define(struct hd_chip *chip, int number, const uint8_t rows[HD_CHARACTER_ROWS])
{
    for (int row = 0; row < HD_CHARACTER_ROWS; row++)
        chip->cgram[number * HD_CHARACTER_ROWS + row] = rows[row] | chip->mark;
}

void hd_chip_load(struct hd_chip *chip, const uint8_t bank[HD_CGRAM_SIZE])
{
    for (int i = 0; i < HD_CGRAM_SIZE; i++)
        chip->cgram[i] = bank[i] | chip->mark;
}

uint8_t hd_chip_display_control(const struct hd_chip *chip)
{
    return HD_DISPLAY_CONTROL | (chip->display_on ? HD_DISPLAY_ON : 0) |
           (chip->cursor_on ? HD_CURSOR_ON : 0) | (chip->blink_on ? HD_BLINK_ON : 0);
}

int hd_chip_address(const struct hd_chip *chip, int index)
{
    index %= HD_DDRAM_SIZE;
    bool on_second_line = !chip->in_cgram && chip->two_lines && index >= HALF;
    return on_second_line ? index - HALF + HD_SECOND_LINE_ADDRESS : index;
}

int hd_chip_along(const struct hd_chip *chip, int index, int places)
{
    int length = chip->two_lines ? HALF : HD_DDRAM_SIZE;
    return index - index % length + (index + places + HD_DDRAM_SIZE) % length;
}

int hd_chip_index(const struct hd_chip *chip, int line, int column)
{
    return hd_chip_along(chip, line * HALF, chip->shift + column);
}
