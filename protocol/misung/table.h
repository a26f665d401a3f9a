/* The command tables of Misung's controllers. The same code can mean another thing on each. */
#pragma once

#include "protocol/effect.h"
#include "protocol/misung/code_set.h"

#include <stddef.h>

#define MS_ESCAPE 0x1B
#define MS_MAX_PARAMETERS 4
#define MS_CELL_WIDTH 8
#define MS_CELL_HEIGHT 16
#define MS_PAGE_COUNT 53

/* The comments say what a row's `value` holds. */
enum ms_action {
    MS_CHARACTER,
    MS_NEW_LINE,
    MS_BACKSPACE,
    MS_CODE_SET,     /* enum ms_code_set */
    MS_TWO_BYTE_SET, /* back to the last one */
    MS_HANGUL_STYLE, /* enum ms_style */
    MS_LATIN_STYLE,  /* enum ms_style */
    MS_INVERSE_TEXT, /* on */
    MS_UNDERLINE,    /* on */
    MS_SIZE,         /* MS_WIDE, MS_TALL, MS_ENDS_UNDERLINE */
    MS_CURSOR,       /* enum ms_cursor */
    MS_MOVE_TO_CELL,
    MS_MOVE_TO_DOT,
    MS_TEXT_BOX, /* doubled */
    MS_CLEAR_CELLS,
    MS_INVERSE_GRAPHIC, /* on */
    MS_SHOW,            /* enum ms_layer, as for the next four */
    MS_HIDE,
    MS_BLINK,
    MS_STEADY,
    MS_CLEAR,
    MS_POINT, /* MS_ERASE, MS_FILLED, as for the next four */
    MS_LINE,
    MS_RECTANGLE,
    MS_CIRCLE,
    MS_ELLIPSE,
    MS_PAGE,
    MS_PAGE_LAYER, /* enum ms_layer */
    MS_LOGO,
    MS_BACKLIGHT, /* on */
    MS_BIAS_STEP, /* 1 or -1 */
    MS_BIAS,
    MS_BAUD,    /* the rate */
    MS_RESTART, /* MS_SAVE, MS_REBOOT */
    MS_ECHO,
    MS_TOUCH, /* enum ms_touch */
    MS_RESERVED,
};

enum ms_style { MS_GOTHIC, MS_MYEONGJO };
enum ms_layer { MS_TEXT_LAYER, MS_GRAPHIC_LAYER, MS_LAYER_COUNT };
enum ms_cursor { MS_CURSOR_OFF, MS_CURSOR_DOT, MS_CURSOR_LINE, MS_CURSOR_BLOCK };
enum ms_touch { MS_TOUCH_OFF, MS_TOUCH_CONTINUOUS, MS_TOUCH_ONCE };
enum { MS_WIDE = 1, MS_TALL = 2, MS_ENDS_UNDERLINE = 4 };
enum { MS_ERASE = 1, MS_FILLED = 2 };
enum { MS_SAVE = 1, MS_REBOOT = 2 };

/* The other readings of the manuals. */
enum ms_quirk { MS_TWO_LAYERS = 1, MS_PROSE_CODES = 2, MS_KEEP_KOREAN = 4 };

/* On the wire. A graphic X takes the model's `x_bytes`. */
enum ms_width { MS_ABSENT = 0, MS_ONE_BYTE = 1, MS_TWO_BYTES = 2, MS_X_BYTES };

struct ms_parameter {
    const char *name; /* for the help */
    enum ms_width width;
};

struct ms_spec {
    char letter;  /* after ESC */
    uint8_t code; /* after the letter; 0 where there is none */
    enum ms_action action;
    int value;
    unsigned effects; /* enum effect */
    const char *summary;
    struct ms_parameter parameters[MS_MAX_PARAMETERS];
};

struct ms_model {
    const struct ms_spec *own_specs;
    size_t own_count;
    unsigned x_bytes;
    enum ms_code_set power_on_code_set;
    bool has_settings;        /* a command can change them */
    bool has_one_bitmap;      /* graphics go to the text layer */
    uint8_t backlight_off;    /* the brightness that is left then */
    unsigned quirks;          /* enum ms_quirk */
    bool has_special_from_00; /* the card has given the special font all codes */
};

extern const struct ms_model ms_msmf320240, ms_mm21ce;

struct ms_model ms_model_with_quirks(const struct ms_model *model, unsigned quirks);

/* Every row of the model's table in turn, then NULL. */
const struct ms_spec *ms_spec_at(const struct ms_model *model, size_t index);

/* A `code` below 0 finds any row with that letter. */
const struct ms_spec *ms_spec_find(const struct ms_model *model, uint8_t letter, int code);

/* 0 past the last parameter. */
unsigned ms_parameter_bytes(const struct ms_model *model, const struct ms_spec *spec, size_t index);

/* What the host has chosen, which decides where its characters end. */
struct ms_code_sets {
    enum ms_code_set current, last_two_byte;
};

static inline struct ms_code_sets ms_power_on_sets(const struct ms_model *model)
{
    return (struct ms_code_sets){model->power_on_code_set, model->power_on_code_set};
}

/* Rows that choose no set change nothing. */
void ms_code_sets_follow(struct ms_code_sets *sets, const struct ms_spec *spec);
