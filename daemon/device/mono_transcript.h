/* The mono models' commands and characters as parts of a start-up script. */
#pragma once

#include "daemon/device/misung_controller.h"
#include "render/hd44780/chip.h"

/* Call it once the command has run. */
void misung_transcribe(struct misung *display, const struct ms_command *command, int result);

/* Call these before the chip gets the byte. */
void hd44780_transcribe_instruction(struct device *device, uint8_t byte);
void hd44780_transcribe_data(struct device *device, const struct hd_chip *chip, uint8_t byte);
