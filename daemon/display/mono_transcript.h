/* The mono models' commands and characters as parts of a start-up script. */
#pragma once

#include "daemon/display/hd44780/board.h"
#include "daemon/display/misung/controller.h"

/* Call it once the command has run. */
void misung_transcribe(struct misung *misung, const struct ms_command *command, int result);

/* Likewise. */
void hd44780_transcribe_command(struct hd44780 *lcd, const struct bp_command *command, int result);

/* Call it before the chip gets the character. */
void hd44780_transcribe_character(struct hd44780 *lcd, const struct bp_command *command);
