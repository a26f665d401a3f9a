/* The HD44780's memories and registers. Glass of over 80 cells has a second chip for its lower
 * half. A backpack gives both the same instructions and definitions, so that adds only a second
 * DDRAM. No address leads into it. The bridge's firmware is built from chip.c too. */
#pragma once

#include "protocol/hd44780/instruction.h"

#include <stdbool.h>

#define HD_DDRAM_SIZE 80
#define HD_BOTH_DDRAMS (2 * HD_DDRAM_SIZE)
#define HD_CGRAM_SIZE 64
#define HD_SECOND_LINE_ADDRESS 0x40

/* A ninth bit in the chip's memories, for a byte that the host has not confirmed. */
#define HD_UNCONFIRMED 0x100

struct hd_chip {
    uint16_t ddram[HD_BOTH_DDRAMS]; /* with two lines, the second is the later half of each */
    uint16_t cgram[HD_CGRAM_SIZE];
    uint16_t mark; /* HD_UNCONFIRMED or 0, for every byte that is written */
    int counter;   /* an index into one of them */
    bool in_cgram;
    int shift; /* the place in a line that the first column shows */
    bool increments, entry_shifts;
    bool display_on, cursor_on, blink_on;
    bool two_lines, tall_font;
};

void hd_chip_execute(struct hd_chip *chip, uint8_t instruction);
void hd_chip_write(struct hd_chip *chip, uint8_t data);
uint16_t hd_chip_read(struct hd_chip *chip); /* with its mark; it moves the counter too */

/* The instruction that would leave the display, the cursor and the blink as they are. */
uint8_t hd_chip_display_control(const struct hd_chip *chip);

void hd_chip_mark_all_unconfirmed(struct hd_chip *chip);

/* These write CGRAM, and leave the counter alone. */
void hd_chip_define(struct hd_chip *chip, int number, const uint8_t rows[HD_CHARACTER_ROWS]);
void hd_chip_load(struct hd_chip *chip, const uint8_t bank[HD_CGRAM_SIZE]);

/* The DDRAM index of an address. One in a gap leads to where the next line starts. */
int hd_chip_index_at(const struct hd_chip *chip, int address);

/* An index into the memory that the counter is in, as a host would address it. */
int hd_chip_address(const struct hd_chip *chip, int index);

/* The DDRAM index so many places to the right, going round in its line. */
int hd_chip_along(const struct hd_chip *chip, int index, int places);

/* The DDRAM index that a line shows in this column. */
int hd_chip_index(const struct hd_chip *chip, int line, int column);
