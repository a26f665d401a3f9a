/* The serial backpacks of character LCDs: each one's commands, and how it starts. */
#pragma once

#include "protocol/hd44780/rom.h"

#include <stdbool.h>
#include <stddef.h>

/* In the order that breaks a tie when bytes suit several. --resume keeps these numbers. */
enum backpack_id {
    BACKPACK_PLAIN,
    BACKPACK_OPENLCD,
    BACKPACK_SERLCD,
    BACKPACK_MATRIX_ORBITAL,
    BACKPACK_ADAFRUIT,
    BACKPACK_NEWHAVEN,
    BACKPACK_PARALLAX,
    BACKPACK_CRYSTALFONTZ,
    BACKPACK_COMFILE,
    BACKPACK_PERTELIAN,
    BACKPACK_LOS_PANEL,
    BACKPACK_PICANLCD,
    BACKPACK_LCDTERM,
    BACKPACK_BRIDGE, /* its table is only for scripts: it sends protocol/bridge/frame.h */
    BACKPACK_COUNT
};

/* The comments say what a row's value is. */
enum bp_action {
    BP_DATA, /* straight to the chip; added to the code */
    BP_TEXT, /* likewise, but it may wrap and scroll */
    BP_INSTRUCTION,
    BP_FIXED_INSTRUCTION, /* the instruction */
    BP_SWITCH_ON,         /* bits of the display control instruction */
    BP_SWITCH_OFF,        /* likewise */
    BP_CURSOR_STYLE,      /* likewise */
    BP_CLEAR,
    BP_HOME,
    BP_MOVE, /* the number of the first column and row */
    BP_MOVE_CARRYING,
    BP_MOVE_ON_GLASS, /* whatever size the host has set */
    BP_MOVE_TO_ADDRESS,
    BP_MOVE_TO_20X4_ADDRESS,
    BP_MOVE_TO_CELL,
    BP_MOVE_TO_ROW,
    BP_STEP,        /* 1 to the right, or -1 */
    BP_STEP_COLUMN, /* likewise, but it stops at the edge */
    BP_STEP_ROW,    /* 1 down, or -1; it stops there too */
    BP_BACKSPACE,
    BP_DELETE,
    BP_RETURN,
    BP_LINE_FEED,
    BP_NEW_LINE,         /* whether it blanks the rest of the row */
    BP_WRAP,             /* on or off */
    BP_SCROLL,           /* likewise */
    BP_DEFINE,           /* the code of character 0, unless a parameter has the number */
    BP_DEFINE_AND_CLEAR, /* likewise */
    BP_LOAD_SHAPES,      /* enum bp_shapes */
    BP_BAR,
    BP_BOUNDED_BAR,
    BP_VERTICAL_BAR,
    BP_LARGE_DIGIT,
    BP_STYLED_DIGIT,
    BP_MEDIUM_DIGIT,
    BP_MARQUEE_CHARACTER,
    BP_MARQUEE,

    /* The rest concern the backpack's own board. */
    BP_LIGHT, /* on or off */
    BP_TIMED_LIGHT,
    BP_BRIGHTNESS, /* the level, unless a parameter has it */
    BP_BRIGHTNESS_STEP,
    BP_COLOR,
    BP_COLOR_STEP, /* 0 red, 1 green, 2 blue */
    BP_CONTRAST,
    BP_BAUD,
    BP_BAUD_DIVISOR,
    BP_COLUMNS, /* how many */
    BP_ROWS,    /* likewise */
    BP_SIZE,
    BP_SPLASH, /* on, off or BP_TOGGLE */
    BP_SET_SPLASH,
    BP_KEEP_AS_SPLASH, /* how many rows */
    BP_MESSAGES,       /* on or off */
    BP_SAVE_CHARACTER, /* whether a bank that does not exist stands for the chip */
    BP_LOAD_BANK,
    BP_SET_SERIAL_NUMBER, /* the fact that it replies with */
    BP_I2C_ADDRESS,
    BP_EMERGENCY_RESET, /* toggles it, which only shows in a message */
    BP_REPLY,           /* enum bp_fact */
    BP_SHOW,            /* likewise */
    BP_REBOOT,
    BP_REBOOT_WITH_KEY,
    BP_NO_EFFECT, /* sounds, pins, keys and the like, which are only traced */
};

enum { BP_TOGGLE = -1 };
enum bp_fact { BP_TYPE, BP_VERSION, BP_SERIAL_NUMBER, BP_KEYS, BP_BAUD_RATE, BP_I2C };
enum bp_shapes { BP_BARS, BP_WIDE_BARS, BP_NARROW_BARS, BP_MEDIUM_DIGITS, BP_LARGE_DIGITS };

/* A code is up to three bytes, read as one number: FE 58 is 0xFE58. */
struct bp_row {
    uint32_t first, last; /* they differ in their last byte at most */
    enum bp_action action;
    int value;
    /* A word for each byte. "[word]" is there only if it is 1 to 8, and "text..." fills the screen.
     */
    const char *parameters;
    const char *summary; /* NULL for an instruction, which describes itself */
    bool saves;          /* what it sets outlasts a reboot */
};

struct bp_baud {
    uint8_t code;
    uint32_t rate; /* 0 ends a list */
};

struct bp_range {
    int low, high;
};

struct backpack {
    const char *name;
    const char *maker;         /* as in "the host talks to ..." */
    const struct bp_row *rows; /* the first that fits counts */
    size_t row_count;
    bool has_prefix;
    uint32_t baud;
    const struct bp_baud *bauds;
    enum hd_rom rom;
    uint8_t cursor;      /* bits of the display control instruction */
    bool wraps, scrolls; /* at power-on */
    bool clips;          /* text that does not wrap is lost, and stays out of the chip's memory */
    bool has_wide_cells, has_white_glass, has_factory_banks;
    bool shows_messages;       /* on the glass, when a setting changes */
    bool restarts_on_resizing; /* the chip, which clears it */
    bool counts_cells;         /* its places are those of the glass, also while that is shifted */
    bool lights_on_change;     /* of the brightness or the colour */
    unsigned splash_milliseconds; /* 0 leaves it on the screen */
    struct bp_range brightness, contrast;
    int usual_contrast;
    bool lower_is_darker;
};

extern const struct backpack backpacks[BACKPACK_COUNT];

/* Its enum effect. Rows share actions, so those have the column. `code` is the code's last byte. */
unsigned bp_effects(const struct bp_row *row, uint8_t code);

/* Whether it has a way to the third row other than an address, which only leads into one chip. */
bool backpack_knows_rows(const struct backpack *backpack);

/* Whether any of its rows saves. */
bool backpack_saves(const struct backpack *backpack);

struct backpack_names {
    char text[160];
};

/* All of them, with commas between. */
struct backpack_names backpack_names(void);
