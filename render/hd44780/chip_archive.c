#include "render/hd44780/chip_archive.h"

void hd_archive_memory(uint16_t *memory, int size, struct archive *archive)
{
    for (int i = 0; i < size; i++) {
        uint8_t byte = (uint8_t)memory[i];
        archive_bytes(archive, &byte, 1);
        bool is_unconfirmed =
            archive_has_format(archive, 7) && archive_bool(archive, memory[i] & HD_UNCONFIRMED);
        memory[i] = is_unconfirmed ? byte | HD_UNCONFIRMED : byte;
    }
}

void hd_chip_archive(struct hd_chip *chip, struct archive *archive)
{
    int ddram_size = archive_has_format(archive, 7) ? HD_BOTH_DDRAMS : HD_DDRAM_SIZE;
    hd_archive_memory(chip->ddram, ddram_size, archive);
    hd_archive_memory(chip->cgram, HD_CGRAM_SIZE, archive);
    chip->in_cgram = archive_bool(archive, chip->in_cgram);
    chip->counter =
        archive_int(archive, chip->counter, 0, (chip->in_cgram ? HD_CGRAM_SIZE : ddram_size) - 1);
    chip->shift = archive_int(archive, chip->shift, 0, HD_DDRAM_SIZE - 1);
    chip->increments = archive_bool(archive, chip->increments);
    chip->entry_shifts = archive_bool(archive, chip->entry_shifts);
    chip->display_on = archive_bool(archive, chip->display_on);
    chip->cursor_on = archive_bool(archive, chip->cursor_on);
    chip->blink_on = archive_bool(archive, chip->blink_on);
    chip->two_lines = archive_bool(archive, chip->two_lines);
    chip->tall_font = archive_bool(archive, chip->tall_font);
}
