/* A character module: how its glass is wired to the chip, and what it shows. */
#pragma once

#include "protocol/hd44780/rom.h"
#include "render/hd44780/marquee.h"
#include "render/mono/glass.h"
#include "render/text_list.h"

#define HD_MIN_COLUMNS 8
#define HD_MAX_COLUMNS 40
#define HD_MAX_ROWS 4
#define HD_PITCH 6 /* dots from one cell to the next */

struct hd_module {
    int columns, rows;
    bool tall;  /* one row of cells that are 11 dots high */
    bool split; /* one row whose right half is the chip's second line */
    bool wide;  /* cells are 6 dots wide: the gap on their left is a column of dots too */
};

/* Whether a second chip drives the third and fourth rows. Otherwise they continue the first two. */
static inline bool hd_module_is_dual(const struct hd_module *module)
{
    return module->columns * module->rows > HD_DDRAM_SIZE;
}

/* How many characters its chips hold. */
static inline int hd_module_capacity(const struct hd_module *module)
{
    return hd_module_is_dual(module) ? HD_BOTH_DDRAMS : HD_DDRAM_SIZE;
}

int hd_module_width(const struct hd_module *module);
int hd_module_height(const struct hd_module *module);

/* `block_phase` is the half of a blink in which the cursor's cell is all lit. */
void hd_module_present(const struct hd_module *module, const struct hd_chip *chip,
                       const struct hd_marquee *marquee, enum hd_rom rom, bool block_phase,
                       struct glass glass, struct screen *screen);

/* The characters that are whole on the glass, without the cursor. */
void hd_module_list_texts(const struct hd_module *module, const struct hd_chip *chip,
                          const struct hd_marquee *marquee, enum hd_rom rom,
                          struct text_list *list);
