/* Saves or loads a chip. The bridge's firmware, which shares chip.c, has no use for that. */
#pragma once

#include "render/archive.h"
#include "render/hd44780/chip.h"

void hd_chip_archive(struct hd_chip *chip, struct archive *archive);
void hd_archive_memory(uint16_t *memory, int size, struct archive *archive); /* with its marks */
