/* The HD44780's instructions. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define HD_USER_CHARACTERS 8
#define HD_CHARACTER_ROWS 8

/* An instruction is named by its highest set bit. */
enum hd_instruction {
    HD_NOTHING = 0,
    HD_CLEAR = 0x01,
    HD_HOME = 0x02,
    HD_ENTRY_MODE = 0x04,
    HD_DISPLAY_CONTROL = 0x08,
    HD_SHIFT = 0x10,
    HD_FUNCTION_SET = 0x20,
    HD_SET_CGRAM_ADDRESS = 0x40,
    HD_SET_DDRAM_ADDRESS = 0x80,
};

enum { HD_ENTRY_SHIFTS = 0x01, HD_ENTRY_INCREMENTS = 0x02 };
enum { HD_BLINK_ON = 0x01, HD_CURSOR_ON = 0x02, HD_DISPLAY_ON = 0x04 };
enum { HD_SHIFT_RIGHT = 0x04, HD_SHIFT_DISPLAY = 0x08 };
enum { HD_TALL_FONT = 0x04, HD_TWO_LINES = 0x08, HD_EIGHT_BITS = 0x10 };

enum hd_instruction hd_instruction_of(uint8_t byte);
bool hd_sets_address(uint8_t byte);

/* What it does, such as "display on, cursor off, blink off". */
void hd_describe(uint8_t byte, char *out, size_t size);
