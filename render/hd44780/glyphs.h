/* The ROM characters' dots. They are this project's own drawings, not the chip's. */
#pragma once

#include "protocol/hd44780/rom.h"

#define HD_GLYPH_WIDTH 5
#define HD_GLYPH_HEIGHT 11

/* HD_GLYPH_HEIGHT rows as in CGRAM: bit 4 is the left dot. */
const uint8_t *hd_glyph(enum hd_rom rom, uint8_t code);
