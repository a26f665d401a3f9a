#include "protocol/backpack/table.h"

#include "base/language.h"
#include "base/util.h"
#include "protocol/bridge/frame.h"
#include "protocol/effect.h"
#include "protocol/hd44780/instruction.h"

#include <stdio.h>
#include <string.h>

#define RUN(from, to) .first = (from), .last = (to)
#define ONE(code) RUN(code, code)
#define SAVES .saves = true
#define DOTS "dots dots dots dots dots dots dots dots"

static const struct bp_row plain[] = {
    {RUN(0xFE01, 0xFEFF), BP_INSTRUCTION, 0, "", NULL},
    {RUN(0x00, 0xFF), BP_DATA, 0, "", "text"},
};

static const struct bp_row pertelian[] = {
    {ONE(0xFE01), BP_INSTRUCTION, 0, "", NULL},
    {ONE(0xFE02), BP_LIGHT, false, "", "backlight off"},
    {ONE(0xFE03), BP_LIGHT, true, "", "backlight on"},
    {RUN(0xFE04, 0xFEFF), BP_INSTRUCTION, 0, "", NULL},
    {RUN(0x00, 0xFF), BP_DATA, 0, "", "text"},
};

static const struct bp_row los_panel[] = {
    {RUN(0xFE01, 0xFEFF), BP_INSTRUCTION, 0, "", NULL},
    {ONE(0xFD), BP_BRIGHTNESS, 0, "level", "backlight brightness"},
    {RUN(0x00, 0xFF), BP_DATA, 0, "", "text"},
};

static const struct bp_row picanlcd[] = {
    {RUN(0x1101, 0x11FF), BP_INSTRUCTION, 0, "", NULL},
    {RUN(0x1200, 0x12FF), BP_DATA, 0, "", "the second byte as data"},
    {ONE(0x01), BP_HOME, 0, "", "home"},
    {ONE(0x07), BP_NO_EFFECT, 0, "", "bell"},
    {ONE(0x08), BP_BACKSPACE, 0, "", "backspace"},
    {ONE(0x09), BP_STEP, 1, "", "cursor right"},
    {ONE(0x0A), BP_LINE_FEED, 0, "", "line feed"},
    {ONE(0x0C), BP_CLEAR, 0, "", "clear"},
    {ONE(0x0D), BP_RETURN, 0, "", "start of the row"},
    {ONE(0x15), BP_NO_EFFECT, 0, "state", "LED"},
    {RUN(0x20, 0xFF), BP_DATA, 0, "", "text"},
};

static const struct bp_row lcdterm[] = {
    {RUN(0x1201, 0x12FF), BP_INSTRUCTION, 0, "", NULL},
    {RUN(0x1400, 0x14FF), BP_DATA, 0, "", "the second byte as data"},
    {ONE(0x03), BP_CLEAR, 0, "", "clear"},
    {RUN(0x20, 0xFF), BP_DATA, 0, "", "text"},
};

static const struct bp_row openlcd[] = {
    {ONE(0x7C03), BP_COLUMNS, 20, "", "20 columns", SAVES},
    {ONE(0x7C04), BP_COLUMNS, 16, "", "16 columns", SAVES},
    {ONE(0x7C05), BP_ROWS, 4, "", "4 rows", SAVES},
    {ONE(0x7C06), BP_ROWS, 2, "", "2 rows", SAVES},
    {ONE(0x7C07), BP_ROWS, 1, "", "1 row", SAVES},
    {ONE(0x7C08), BP_REBOOT, 0, "", "reboot"},
    {ONE(0x7C09), BP_SPLASH, BP_TOGGLE, "", "toggle the splash screen", SAVES},
    {ONE(0x7C0A), BP_KEEP_AS_SPLASH, 4, "", "keep the screen as the splash screen", SAVES},
    {RUN(0x7C0B, 0x7C17), BP_BAUD, 0, "", "baud rate", SAVES},
    {ONE(0x7C18), BP_CONTRAST, 0, "level", "contrast", SAVES},
    {ONE(0x7C19), BP_I2C_ADDRESS, 0, "address", "I2C address", SAVES},
    {ONE(0x7C1A), BP_EMERGENCY_RESET, 0, "", "toggle the emergency reset"},
    {RUN(0x7C1B, 0x7C22), BP_DEFINE_AND_CLEAR, 0x1B, DOTS, "define a character", SAVES},
    {RUN(0x7C23, 0x7C2A), BP_TEXT, -0x23, "", "show a user-defined character"},
    {ONE(0x7C2B), BP_COLOR, 0, "red green blue", "backlight colour", SAVES},
    {ONE(0x7C2C), BP_SHOW, BP_VERSION, "", "show the version"},
    {ONE(0x7C2D), BP_CLEAR, 0, "", "clear"},
    {ONE(0x7C2E), BP_MESSAGES, true, "", "messages on", SAVES},
    {ONE(0x7C2F), BP_MESSAGES, false, "", "messages off", SAVES},
    {ONE(0x7C30), BP_SPLASH, true, "", "splash screen on", SAVES},
    {ONE(0x7C31), BP_SPLASH, false, "", "splash screen off", SAVES},
    {ONE(0x7C7C), BP_TEXT, 0, "", "the character |"},
    {RUN(0x7C80, 0x7C9D), BP_COLOR_STEP, 0, "", "red backlight", SAVES},
    {RUN(0x7C9E, 0x7CBB), BP_COLOR_STEP, 1, "", "green backlight", SAVES},
    {RUN(0x7CBC, 0x7CD9), BP_COLOR_STEP, 2, "", "blue backlight", SAVES},
    {RUN(0xFE01, 0xFE0F), BP_INSTRUCTION, 0, "", NULL},
    {RUN(0xFE10, 0xFE13), BP_STEP, -1, "", "cursor left"},
    {RUN(0xFE14, 0xFE17), BP_STEP, 1, "", "cursor right"},
    {RUN(0xFE18, 0xFE2F), BP_INSTRUCTION, 0, "", NULL},
    {RUN(0xFE30, 0xFE3F), BP_NO_EFFECT, 0, "", "function set, which is ignored"},
    {RUN(0xFE40, 0xFE7F), BP_DEFINE_AND_CLEAR, 0x1B, DOTS, "define a character", SAVES},
    {RUN(0xFE80, 0xFEFF), BP_MOVE_TO_20X4_ADDRESS, 0, "", "cursor to an address"},
    {ONE(0x08), BP_BACKSPACE, 0, "", "backspace"},
    {ONE(0x0A), BP_NO_EFFECT, 0, "", "line feed, which is ignored"},
    {ONE(0x0D), BP_NEW_LINE, false, "", "start of the next row"},
    {RUN(0x00, 0xFF), BP_TEXT, 0, "", "text"},
};

static const struct bp_row serlcd[] = {
    {ONE(0x7C01), BP_BRIGHTNESS, 29, "", "backlight on", SAVES},
    {ONE(0x7C02), BP_BRIGHTNESS, 0, "", "backlight off", SAVES},
    {ONE(0x7C03), BP_COLUMNS, 20, "", "20 columns", SAVES},
    {ONE(0x7C04), BP_COLUMNS, 16, "", "16 columns", SAVES},
    {ONE(0x7C05), BP_ROWS, 4, "", "4 rows", SAVES},
    {ONE(0x7C06), BP_ROWS, 2, "", "2 rows", SAVES},
    {ONE(0x7C07), BP_ROWS, 1, "", "1 row", SAVES},
    {ONE(0x7C08), BP_REBOOT, 0, "", "reboot"},
    {ONE(0x7C09), BP_SPLASH, BP_TOGGLE, "", "toggle the splash screen", SAVES},
    {ONE(0x7C0A), BP_KEEP_AS_SPLASH, 2, "", "keep two rows as the splash screen", SAVES},
    {RUN(0x7C0B, 0x7C10), BP_BAUD, 0, "", "baud rate", SAVES},
    {RUN(0x7C80, 0x7CFF), BP_BRIGHTNESS_STEP, 0, "", "backlight brightness", SAVES},
    {RUN(0xFE01, 0xFE2F), BP_INSTRUCTION, 0, "", NULL},
    {RUN(0xFE30, 0xFE3F), BP_NO_EFFECT, 0, "", "function set, which is ignored"},
    {RUN(0xFE40, 0xFEFF), BP_INSTRUCTION, 0, "", NULL},
    {ONE(0x08), BP_BACKSPACE, 0, "", "backspace"},
    {RUN(0x00, 0xFF), BP_TEXT, 0, "", "text"},
};

static const struct bp_baud sparkfun_bauds[] = {
    {0x0B, 2400},   {0x0C, 4800},    {0x0D, 9600},   {0x0E, 14400},  {0x0F, 19200},
    {0x10, 38400},  {0x11, 57600},   {0x12, 115200}, {0x13, 230400}, {0x14, 460800},
    {0x15, 921600}, {0x16, 1000000}, {0x17, 1200},   {0, 0},
};

static const struct bp_row matrix_orbital[] = {
    {ONE(0xFE23), BP_LARGE_DIGIT, 0, "column digit", "large digit"},
    {ONE(0xFE26), BP_REPLY, BP_KEYS, "", "ask for a key"},
    {ONE(0xFE33), BP_I2C_ADDRESS, 0, "address", "I2C address", SAVES},
    {ONE(0xFE34), BP_SET_SERIAL_NUMBER, BP_SERIAL_NUMBER, "high low", "serial number", SAVES},
    {ONE(0xFE35), BP_REPLY, BP_SERIAL_NUMBER, "", "ask for the serial number"},
    {ONE(0xFE36), BP_REPLY, BP_VERSION, "", "ask for the version"},
    {ONE(0xFE37), BP_REPLY, BP_TYPE, "", "ask for the type"},
    {ONE(0xFE39), BP_BAUD, 0, "code", "baud rate", SAVES},
    {ONE(0xFE3A), BP_NO_EFFECT, 0, "full empty", "flow control on"},
    {ONE(0xFE3B), BP_NO_EFFECT, 0, "", "flow control off"},
    {ONE(0xFE3D), BP_VERTICAL_BAR, 0, "column height", "vertical bar"},
    {ONE(0xFE40), BP_SET_SPLASH, 0, "text...", "start-up screen", SAVES},
    {ONE(0xFE41), BP_NO_EFFECT, 0, "", "send keys at once"},
    {ONE(0xFE42), BP_TIMED_LIGHT, 0, "minutes", "backlight on"},
    {ONE(0xFE43), BP_WRAP, true, "", "wrap on"},
    {ONE(0xFE44), BP_WRAP, false, "", "wrap off"},
    {ONE(0xFE45), BP_NO_EFFECT, 0, "", "forget the keys"},
    {ONE(0xFE46), BP_LIGHT, false, "", "backlight off"},
    {ONE(0xFE47), BP_MOVE, 1, "column row", "cursor to a column and row, from 1"},
    {ONE(0xFE48), BP_HOME, 0, "", "home"},
    {ONE(0xFE4A), BP_SWITCH_ON, HD_CURSOR_ON, "", "underline on"},
    {ONE(0xFE4B), BP_SWITCH_OFF, HD_CURSOR_ON, "", "underline off"},
    {ONE(0xFE4C), BP_STEP, -1, "", "cursor left"},
    {ONE(0xFE4D), BP_STEP, 1, "", "cursor right"},
    {ONE(0xFE4E), BP_DEFINE, 0, "number " DOTS, "define a character"},
    {ONE(0xFE4F), BP_NO_EFFECT, 0, "", "keep keys until asked"},
    {ONE(0xFE50), BP_CONTRAST, 0, "level", "contrast"},
    {ONE(0xFE51), BP_SCROLL, true, "", "scroll on"},
    {ONE(0xFE52), BP_SCROLL, false, "", "scroll off"},
    {ONE(0xFE53), BP_SWITCH_ON, HD_BLINK_ON, "", "blinking block on"},
    {ONE(0xFE54), BP_SWITCH_OFF, HD_BLINK_ON, "", "blinking block off"},
    {ONE(0xFE55), BP_NO_EFFECT, 0, "time", "key debounce time"},
    {ONE(0xFE56), BP_NO_EFFECT, 0, "[output]", "output off"},
    {ONE(0xFE57), BP_NO_EFFECT, 0, "[output]", "output on"},
    {ONE(0xFE58), BP_CLEAR, 0, "", "clear"},
    {ONE(0xFE59), BP_NO_EFFECT, 0, "level", "a VFD's brightness"},
    {ONE(0xFE60), BP_NO_EFFECT, 0, "", "key repeat off"},
    {ONE(0xFE68), BP_LOAD_SHAPES, BP_BARS, "", "characters for horizontal bars"},
    {ONE(0xFE6D), BP_LOAD_SHAPES, BP_MEDIUM_DIGITS, "", "characters for medium digits"},
    {ONE(0xFE6E), BP_LOAD_SHAPES, BP_LARGE_DIGITS, "", "characters for large digits"},
    {ONE(0xFE6F), BP_MEDIUM_DIGIT, 0, "row column digit", "medium digit"},
    {ONE(0xFE73), BP_LOAD_SHAPES, BP_NARROW_BARS, "", "characters for narrow vertical bars"},
    {ONE(0xFE76), BP_LOAD_SHAPES, BP_WIDE_BARS, "", "characters for wide vertical bars"},
    {ONE(0xFE7C), BP_BAR, 0, "column row leftwards length", "horizontal bar"},
    {ONE(0xFE7E), BP_NO_EFFECT, 0, "mode", "key repeat on"},
    {ONE(0xFE82), BP_COLOR, 0, "red green blue", "backlight colour"},
    {ONE(0xFE91), BP_CONTRAST, 0, "level", "contrast, saved", SAVES},
    {ONE(0xFE93), BP_NO_EFFECT, 0, "on", "remember every setting"},
    {ONE(0xFE98), BP_BRIGHTNESS, 0, "level", "backlight brightness, saved", SAVES},
    {ONE(0xFE99), BP_BRIGHTNESS, 0, "level", "backlight brightness"},
    {ONE(0xFEA0), BP_NO_EFFECT, 0, "serial", "reply over I2C or the serial line"},
    {ONE(0xFEA4), BP_BAUD_DIVISOR, 0, "low high", "any baud rate", SAVES},
    {ONE(0xFEC0), BP_LOAD_BANK, 0, "bank", "load a bank of characters"},
    {ONE(0xFEC1), BP_SAVE_CHARACTER, false, "bank number " DOTS, "save a character", SAVES},
    {ONE(0xFEC2), BP_SAVE_CHARACTER, false, "number " DOTS, "save a start-up character", SAVES},
    {ONE(0xFEC3), BP_NO_EFFECT, 0, "output state", "an output's state at power-on"},
    {RUN(0xFECA, 0xFECB), BP_NO_EFFECT, 0, "F5 A0 level", "lock settings"},
    {ONE(0xFEFD), BP_REBOOT_WITH_KEY, 0, "4D 4F 75 6E", "reboot"},
    {ONE(0x08), BP_BACKSPACE, 0, "", "backspace"},
    {ONE(0x0A), BP_NEW_LINE, false, "", "start of the next row"},
    {ONE(0x0C), BP_CLEAR, 0, "", "clear"},
    {ONE(0x0D), BP_RETURN, 0, "", "start of the row"},
    {RUN(0x00, 0xFF), BP_TEXT, 0, "", "text"},
};

static const struct bp_row adafruit[] = {
    {ONE(0xFE39), BP_BAUD, 0, "code", "baud rate", SAVES},
    {ONE(0xFE40), BP_SET_SPLASH, 0, "text...", "splash screen", SAVES},
    {ONE(0xFE42), BP_LIGHT, true, "minutes", "backlight on"},
    {RUN(0xFE43, 0xFE44), BP_NO_EFFECT, 0, "", "wrap on or off, which is ignored"},
    {ONE(0xFE46), BP_LIGHT, false, "", "backlight off"},
    {ONE(0xFE47), BP_MOVE_CARRYING, 0, "column row", "cursor to a column and row, from 1"},
    {ONE(0xFE48), BP_HOME, 0, "", "home"},
    {ONE(0xFE4A), BP_SWITCH_ON, HD_CURSOR_ON, "", "underline on"},
    {ONE(0xFE4B), BP_CURSOR_STYLE, 0, "", "no cursor"},
    {ONE(0xFE4C), BP_STEP, -1, "", "cursor left"},
    {ONE(0xFE4D), BP_STEP, 1, "", "cursor right"},
    {ONE(0xFE4E), BP_DEFINE, 0, "number " DOTS, "define a character"},
    {ONE(0xFE50), BP_CONTRAST, 0, "level", "contrast", SAVES},
    {ONE(0xFE51), BP_SCROLL, true, "", "scroll on", SAVES},
    {ONE(0xFE52), BP_SCROLL, false, "", "scroll off", SAVES},
    {ONE(0xFE53), BP_SWITCH_ON, HD_BLINK_ON, "", "blinking block on"},
    {ONE(0xFE54), BP_CURSOR_STYLE, 0, "", "no cursor"},
    {ONE(0xFE56), BP_NO_EFFECT, 0, "output", "output off"},
    {ONE(0xFE57), BP_NO_EFFECT, 0, "output", "output on"},
    {ONE(0xFE58), BP_CLEAR, 0, "", "clear"},
    {ONE(0xFE91), BP_CONTRAST, 0, "level", "contrast", SAVES},
    {RUN(0xFE98, 0xFE99), BP_BRIGHTNESS, 0, "level", "backlight brightness", SAVES},
    {ONE(0xFEC0), BP_LOAD_BANK, 0, "bank", "load a bank of characters"},
    {ONE(0xFEC1), BP_SAVE_CHARACTER, true, "bank number " DOTS, "save a character", SAVES},
    {ONE(0xFEC3), BP_NO_EFFECT, 0, "output state", "an output's state at power-on"},
    {ONE(0xFED0), BP_COLOR, 0, "red green blue", "backlight colour", SAVES},
    {ONE(0xFED1), BP_SIZE, 0, "columns rows", "size", SAVES},
    {ONE(0xFED2), BP_REPLY, BP_BAUD_RATE, "", "ask for the baud rate"},
    {ONE(0x08), BP_BACKSPACE, 0, "", "backspace"},
    {ONE(0x0A), BP_NO_EFFECT, 0, "", "line feed, which is ignored"},
    {ONE(0x0D), BP_NEW_LINE, true, "", "blank the rest of the row, and start the next"},
    {RUN(0x00, 0xFF), BP_TEXT, 0, "", "text"},
};

/* The first four are those of the older modules. Adafruit has only the rest. */
#define OLDER_BAUD_COUNT 4
static const struct bp_baud matrix_orbital_bauds[] = {
    {0xFF, 1200},  {0x81, 2400},  {0x20, 9600},   {0x0F, 19200}, {0x53, 1200},
    {0x29, 2400},  {0xCF, 4800},  {0x67, 9600},   {0x33, 19200}, {0x22, 28800},
    {0x19, 38400}, {0x10, 57600}, {0x08, 115200}, {0, 0},
};

static const struct bp_row newhaven[] = {
    {ONE(0xFE41), BP_SWITCH_ON, HD_DISPLAY_ON, "", "display on"},
    {ONE(0xFE42), BP_SWITCH_OFF, HD_DISPLAY_ON, "", "display off"},
    {ONE(0xFE45), BP_MOVE_TO_ADDRESS, 0, "address", "cursor to an address"},
    {ONE(0xFE46), BP_HOME, 0, "", "home"},
    {ONE(0xFE47), BP_SWITCH_ON, HD_CURSOR_ON, "", "underline on"},
    {ONE(0xFE48), BP_SWITCH_OFF, HD_CURSOR_ON, "", "underline off"},
    {ONE(0xFE49), BP_STEP, -1, "", "cursor left"},
    {ONE(0xFE4A), BP_STEP, 1, "", "cursor right"},
    {ONE(0xFE4B), BP_SWITCH_ON, HD_BLINK_ON, "", "blinking block on"},
    {ONE(0xFE4C), BP_SWITCH_OFF, HD_BLINK_ON, "", "blinking block off"},
    {ONE(0xFE4E), BP_BACKSPACE, 0, "", "backspace"},
    {ONE(0xFE51), BP_CLEAR, 0, "", "clear"},
    {ONE(0xFE52), BP_CONTRAST, 0, "level", "contrast", SAVES},
    {ONE(0xFE53), BP_BRIGHTNESS, 0, "level", "backlight brightness", SAVES},
    {ONE(0xFE54), BP_DEFINE, 0, "number " DOTS, "define a character"},
    {ONE(0xFE55), BP_FIXED_INSTRUCTION, 0x18, "", "shift the display left"},
    {ONE(0xFE56), BP_FIXED_INSTRUCTION, 0x1C, "", "shift the display right"},
    {ONE(0xFE61), BP_BAUD, 0, "code", "baud rate", SAVES},
    {ONE(0xFE62), BP_I2C_ADDRESS, 0, "address", "I2C address", SAVES},
    {ONE(0xFE70), BP_SHOW, BP_VERSION, "", "show the version"},
    {ONE(0xFE71), BP_SHOW, BP_BAUD_RATE, "", "show the baud rate"},
    {ONE(0xFE72), BP_SHOW, BP_I2C, "", "show the I2C address"},
    {RUN(0x00, 0xFF), BP_DATA, 0, "", "text"},
};

static const struct bp_baud newhaven_bauds[] = {
    {1, 300},   {2, 1200},  {3, 2400},   {4, 9600}, {5, 14400},
    {6, 19200}, {7, 57600}, {8, 115200}, {0, 0},
};

static const struct bp_row parallax[] = {
    {RUN(0x00, 0x07), BP_TEXT, 0, "", "show a user-defined character"},
    {ONE(0x08), BP_STEP, -1, "", "cursor left"},
    {ONE(0x09), BP_STEP, 1, "", "cursor right"},
    {ONE(0x0A), BP_LINE_FEED, 0, "", "line feed"},
    {ONE(0x0C), BP_CLEAR, 0, "", "clear"},
    {ONE(0x0D), BP_NEW_LINE, false, "", "start of the next row"},
    {ONE(0x11), BP_LIGHT, true, "", "backlight on"},
    {ONE(0x12), BP_LIGHT, false, "", "backlight off"},
    {ONE(0x15), BP_SWITCH_OFF, HD_DISPLAY_ON, "", "display off"},
    {ONE(0x16), BP_FIXED_INSTRUCTION, 0x0C, "", "display on, no cursor"},
    {ONE(0x17), BP_FIXED_INSTRUCTION, 0x0D, "", "display on, blinking block"},
    {ONE(0x18), BP_FIXED_INSTRUCTION, 0x0E, "", "display on, underline"},
    {ONE(0x19), BP_FIXED_INSTRUCTION, 0x0F, "", "display on, underline and blinking block"},
    {RUN(0x80, 0xCF), BP_MOVE_TO_CELL, 0, "", "cursor to a cell, 20 to a row"},
    {RUN(0xD0, 0xD6), BP_NO_EFFECT, 0, "", "note length"},
    {RUN(0xD7, 0xDB), BP_NO_EFFECT, 0, "", "octave"},
    {RUN(0xDC, 0xE8), BP_NO_EFFECT, 0, "", "note or rest"},
    {RUN(0xF8, 0xFF), BP_DEFINE, 0xF8, DOTS, "define a character"},
    {RUN(0x20, 0x7F), BP_TEXT, 0, "", "text"},
};

static const struct bp_row crystalfontz[] = {
    {ONE(0x01), BP_HOME, 0, "", "home"},
    {ONE(0x02), BP_SWITCH_OFF, HD_DISPLAY_ON, "", "display off"},
    {ONE(0x03), BP_SWITCH_ON, HD_DISPLAY_ON, "", "display on"},
    {ONE(0x04), BP_CURSOR_STYLE, 0, "", "no cursor"},
    {ONE(0x05), BP_CURSOR_STYLE, HD_CURSOR_ON, "", "underline"},
    {RUN(0x06, 0x07), BP_CURSOR_STYLE, HD_BLINK_ON, "", "blinking block"},
    {ONE(0x08), BP_BACKSPACE, 0, "", "backspace"},
    {ONE(0x09), BP_NO_EFFECT, 0, "action", "boot screen"},
    {ONE(0x0A), BP_LINE_FEED, 0, "", "line feed"},
    {ONE(0x0B), BP_DELETE, 0, "", "delete in place"},
    {ONE(0x0C), BP_CLEAR, 0, "", "clear"},
    {ONE(0x0D), BP_RETURN, 0, "", "start of the row"},
    {ONE(0x0E), BP_BRIGHTNESS, 0, "level", "backlight brightness"},
    {ONE(0x0F), BP_CONTRAST, 0, "level", "contrast"},
    {ONE(0x11), BP_MOVE, 0, "column row", "cursor to a column and row, from 0"},
    {ONE(0x12), BP_BOUNDED_BAR, 0, "number style first last length row", "horizontal bar"},
    {ONE(0x13), BP_SCROLL, true, "", "scroll on"},
    {ONE(0x14), BP_SCROLL, false, "", "scroll off"},
    {ONE(0x15), BP_MARQUEE_CHARACTER, 0, "place character", "a marquee's hidden character"},
    {ONE(0x16), BP_MARQUEE, 0, "row step period", "marquee on, or off for row FF"},
    {ONE(0x17), BP_WRAP, true, "", "wrap on"},
    {ONE(0x18), BP_WRAP, false, "", "wrap off"},
    {ONE(0x19), BP_DEFINE, 0, "number " DOTS, "define a character"},
    {ONE(0x1A), BP_REBOOT, 0, "", "reboot"},
    {ONE(0x1B5B41), BP_STEP_ROW, -1, "", "cursor up"},
    {ONE(0x1B5B42), BP_STEP_ROW, 1, "", "cursor down"},
    {ONE(0x1B5B43), BP_STEP_COLUMN, 1, "", "cursor right"},
    {ONE(0x1B5B44), BP_STEP_COLUMN, -1, "", "cursor left"},
    {ONE(0x1C), BP_STYLED_DIGIT, 0, "style column digit", "large digit"},
    {RUN(0x1E0001, 0x1E00FF), BP_INSTRUCTION, 0, "", NULL},
    {RUN(0x1E0100, 0x1E01FF), BP_TEXT, 0, "", "the third byte as data"},
    {ONE(0x1F), BP_SHOW, BP_BAUD_RATE, "", "show the baud rate"},
    {RUN(0x80, 0x87), BP_TEXT, -0x80, "", "show a user-defined character"},
    {RUN(0x20, 0xFF), BP_TEXT, 0, "", "text"},
};

static const struct bp_row comfile[] = {
    {ONE(0x1B42), BP_LIGHT, true, "", "backlight on"},
    {ONE(0x1B43), BP_CLEAR, 0, "", "clear"},
    {ONE(0x1B44), BP_DEFINE, 0, "code " DOTS, "define a character"},
    {ONE(0x1B48), BP_HOME, 0, "", "home"},
    {ONE(0x1B4C), BP_MOVE, 0, "column row", "cursor to a column and row, from 0"},
    {ONE(0x1B53), BP_SWITCH_ON, HD_CURSOR_ON, "", "underline on"},
    {ONE(0x1B62), BP_LIGHT, false, "", "backlight off"},
    {ONE(0x1B73), BP_SWITCH_OFF, HD_CURSOR_ON, "", "underline off"},
    {RUN(0x01, 0x04), BP_MOVE_TO_ROW, 0, "", "cursor to the start of a row"},
    {RUN(0x00, 0xFF), BP_DATA, 0, "", "text"},
};

#define ROWS(table) .rows = (table), .row_count = ARRAY_LENGTH(table)

const struct backpack backpacks[BACKPACK_COUNT] = {
    [BACKPACK_PLAIN] = {"plain", N_("a plain FE backpack"), ROWS(plain), .has_prefix = true,
                        .baud = 9600},
    [BACKPACK_OPENLCD] = {"openlcd", N_("a SparkFun OpenLCD"), ROWS(openlcd), .has_prefix = true,
                          .baud = 9600, .bauds = sparkfun_bauds, .wraps = true,
                          .has_white_glass = true, .shows_messages = true,
                          .restarts_on_resizing = true, .counts_cells = true,
                          .splash_milliseconds = 500, .contrast = {0, 255}, .usual_contrast = 5,
                          .lower_is_darker = true},
    [BACKPACK_SERLCD] = {"serlcd", N_("a SparkFun SerLCD 2.5"), ROWS(serlcd), .has_prefix = true,
                         .baud = 9600, .bauds = sparkfun_bauds, .wraps = true,
                         .splash_milliseconds = 500, .brightness = {0, 29}},
    [BACKPACK_MATRIX_ORBITAL] = {"matrix-orbital", N_("a Matrix Orbital LCD"), ROWS(matrix_orbital),
                                 .has_prefix = true, .baud = 19200, .bauds = matrix_orbital_bauds,
                                 .wraps = true, .scrolls = true, .has_factory_banks = true,
                                 .brightness = {0, 255}, .contrast = {0, 255},
                                 .usual_contrast = 128},
    [BACKPACK_ADAFRUIT] = {"adafruit", N_("an Adafruit USB + serial backpack"), ROWS(adafruit),
                           .has_prefix = true, .baud = 9600,
                           .bauds = matrix_orbital_bauds + OLDER_BAUD_COUNT, .wraps = true,
                           .scrolls = true, .has_white_glass = true, .lights_on_change = true,
                           .splash_milliseconds = 1000, .brightness = {0, 255},
                           .contrast = {0, 255}, .usual_contrast = 200},
    [BACKPACK_NEWHAVEN] = {"newhaven", N_("a Newhaven serial LCD"), ROWS(newhaven),
                           .has_prefix = true, .baud = 9600, .bauds = newhaven_bauds,
                           .brightness = {1, 8}, .contrast = {1, 50}, .usual_contrast = 40},
    [BACKPACK_PARALLAX] = {"parallax", N_("a Parallax serial LCD"), ROWS(parallax), .baud = 9600,
                           .cursor = HD_CURSOR_ON, .wraps = true},
    [BACKPACK_CRYSTALFONTZ] = {"crystalfontz", N_("a Crystalfontz 632 or 634"), ROWS(crystalfontz),
                               .baud = 9600, .rom = HD_ROM_CRYSTALFONTZ, .cursor = HD_BLINK_ON,
                               .wraps = true, .scrolls = true, .clips = true,
                               .has_wide_cells = true, .brightness = {0, 100}, .contrast = {0, 100},
                               .usual_contrast = 50},
    [BACKPACK_COMFILE] = {"comfile", N_("a Comfile CLCD"), ROWS(comfile), .has_prefix = true,
                          .baud = 19200, .cursor = HD_CURSOR_ON},
    [BACKPACK_PERTELIAN] = {"pertelian", N_("a Pertelian X2040"), ROWS(pertelian),
                            .has_prefix = true, .baud = 9600},
    [BACKPACK_LOS_PANEL] = {"los-panel", N_("a los-panel"), ROWS(los_panel), .has_prefix = true,
                            .baud = 9600, .brightness = {0, 255}},
    [BACKPACK_PICANLCD] = {"picanlcd", N_("a PIC-an-LCD"), ROWS(picanlcd), .has_prefix = true,
                           .baud = 9600},
    [BACKPACK_LCDTERM] = {"lcdterm", N_("an LCDTerm"), ROWS(lcdterm), .has_prefix = true,
                          .baud = 9600},
    [BACKPACK_BRIDGE] = {"bridge", N_("an LCD through the bridge"), ROWS(plain), .has_prefix = true,
                         .baud = BRIDGE_BAUD},
};

bool backpack_knows_rows(const struct backpack *backpack)
{
    for (size_t i = 0; i < backpack->row_count; i++)
        if (backpack->rows[i].action == BP_MOVE || backpack->rows[i].action == BP_LINE_FEED)
            return true;
    return backpack->wraps;
}

bool backpack_saves(const struct backpack *backpack)
{
    for (size_t i = 0; i < backpack->row_count; i++)
        if (backpack->rows[i].saves)
            return true;
    return false;
}

struct backpack_names backpack_names(void)
{
    struct backpack_names names = {""};
    for (size_t i = 0; i < BACKPACK_COUNT; i++) {
        size_t used = strlen(names.text);
        snprintf(names.text + used, sizeof names.text - used, "%s%s", i > 0 ? ", " : "",
                 backpacks[i].name);
    }
    return names;
}

static unsigned effects_of_instruction(uint8_t instruction)
{
    switch (hd_instruction_of(instruction)) {
    case HD_CLEAR:
        return WIPES;
    case HD_HOME:
        return STARTS_FRAME;
    case HD_SHIFT:
        return instruction & HD_SHIFT_DISPLAY ? STARTS_FRAME | DRAWS : 0;
    case HD_SET_DDRAM_ADDRESS:
        return NAMES_PLACE;
    default:
        return 0;
    }
}

unsigned bp_effects(const struct bp_row *row, uint8_t code)
{
    static const uint8_t of_action[BP_NO_EFFECT + 1] = {
        [BP_DATA] = DRAWS,
        [BP_TEXT] = DRAWS,
        [BP_CLEAR] = WIPES,
        [BP_HOME] = STARTS_FRAME,
        [BP_MOVE] = NAMES_PLACE,
        [BP_MOVE_CARRYING] = NAMES_PLACE,
        [BP_MOVE_TO_ADDRESS] = NAMES_PLACE,
        [BP_MOVE_TO_20X4_ADDRESS] = NAMES_PLACE,
        [BP_MOVE_TO_CELL] = NAMES_PLACE,
        [BP_MOVE_TO_ROW] = NAMES_PLACE,
        [BP_BAR] = DRAWS,
        [BP_BOUNDED_BAR] = DRAWS,
        [BP_VERTICAL_BAR] = DRAWS,
        [BP_LARGE_DIGIT] = DRAWS,
        [BP_STYLED_DIGIT] = DRAWS,
        [BP_MEDIUM_DIGIT] = DRAWS,
        [BP_MARQUEE] = DRAWS,
    };
    if (row->action == BP_INSTRUCTION || row->action == BP_FIXED_INSTRUCTION)
        return effects_of_instruction(row->action == BP_INSTRUCTION ? code : (uint8_t)row->value);
    return of_action[row->action];
}
