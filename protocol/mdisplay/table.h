/* The one description of every M Display command. C99, for microcontrollers too. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum md_opcode {
    MD_OP_ARC_TO = 0x00,
    MD_OP_BACKLIGHT = 0x01,
    MD_OP_BEVEL_BUTTON = 0x02,
    MD_OP_BUTTON = 0x03,
    MD_OP_CLEAR = 0x04,
    MD_OP_CLEAR_PATH = 0x05,
    MD_OP_COLOR = 0x07,
    MD_OP_CREATE_LAYER = 0x08,
    MD_OP_CURVE_TO = 0x09,
    MD_OP_DELAY = 0x0A,
    MD_OP_DESTROY_LAYER = 0x0B,
    MD_OP_DISABLE_FLUSH = 0x0C,
    MD_OP_DRAW_ARC = 0x0D,
    MD_OP_DRAW_CIRCLE = 0x0E,
    MD_OP_DRAW_CURVE = 0x0F,
    MD_OP_DRAW_ELLIPSE = 0x10,
    MD_OP_DRAW_LINE = 0x11,
    MD_OP_DRAW_PATH = 0x12,
    MD_OP_DRAW_RECTANGLE = 0x13,
    MD_OP_FILL_CIRCLE = 0x16,
    MD_OP_FILL_ELLIPSE = 0x17,
    MD_OP_FILL_PATH = 0x18,
    MD_OP_FILL_RECTANGLE = 0x19,
    MD_OP_FILL_TEXT = 0x1A,
    MD_OP_FONT_SIZE = 0x1B,
    MD_OP_GLOSSY_BUTTON = 0x1C,
    MD_OP_IMAGE = 0x1D,
    MD_OP_LAYER = 0x1E,
    MD_OP_LINE_CAP = 0x1F,
    MD_OP_LINE_JOIN = 0x20,
    MD_OP_LINE_TO = 0x21,
    MD_OP_LINE_WIDTH = 0x22,
    MD_OP_LINEAR_GRADIENT = 0x23,
    MD_OP_LOAD_FONT = 0x24,
    MD_OP_MOVE_LAYER = 0x25,
    MD_OP_MOVE_TO = 0x26,
    MD_OP_PING = 0x27,
    MD_OP_RADIAL_GRADIENT = 0x28,
    MD_OP_RUN_SCRIPT = 0x29,
    MD_OP_RESET = 0x2A,
    MD_OP_SET_PIXEL = 0x2C,
    MD_OP_UNLOAD_FONT = 0x2D,
    MD_OP_CLOSE_PATH = 0x32,
    MD_OP_ENABLE_FLUSH = 0x33,
    MD_OP_DISABLE_LAYER = 0x34,
    MD_OP_ENABLE_LAYER = 0x35,
    /* Extensions: the module has none of these. */
    MD_OP_ENABLE_TOUCH = 0x80,
    MD_OP_DISABLE_TOUCH = 0x81,
    MD_OP_TOUCH_AREA = 0x82,
    MD_OP_TEXT_ALIGN = 0x83,
    MD_OP_ENABLE_SHAPING = 0x84,
    MD_OP_DISABLE_SHAPING = 0x85,
    MD_OP_SET_MARK = 0x86,
    MD_OP_CHECK_MARK = 0x87,
    MD_OP_TEXT_BOX = 0x88,
    MD_OP_SCROLL = 0x89,
    MD_OP_DRAW_TREND = 0x8A,
    MD_OPCODE_END,
};

enum md_type {
    MD_REAL = 'r',
    MD_LENGTH = 'l', /* a real that is not negative */
    MD_ANGLE = 'a',  /* a real; in the text protocol any other word means 0 */
    MD_UINT8 = 'b',
    MD_INT16 = 'i',
    MD_UINT16 = 'w',
    MD_UINT32 = 'u',
    MD_COLOR = 'c',
    MD_TEXT = 't',
    MD_CAP = 'k',
    MD_JOIN = 'j',
    MD_ALIGN = 'n',
    MD_VERTICAL_ALIGN = 'v',
    /* Lists: one or more values, to the end of the frame. */
    MD_PIXELS = 'p', /* colours */
    MD_REALS = 's',
};

#define MD_FIRST_EXTENSION 0x80
#define MD_MAX_ARGUMENTS 8
#define MD_KEYWORD_COUNT 3

struct md_spec {
    uint8_t opcode;
    char name[16];
    char types[MD_MAX_ARGUMENTS + 1]; /* an enum md_type for each argument */
    uint16_t counts;                  /* bit n is set if the command takes n arguments */
#ifndef MD_WITHOUT_HELP
    unsigned effects; /* enum effect */
    const char *usage;
    const char *summary;
#endif
};

union md_value {
    double real;
    int32_t integer; /* 8-bit and 16-bit numbers, and keywords */
    uint32_t word;   /* colours and MD_UINT32 */
    const char *text;
    const uint32_t *pixels;
    const double *reals;
};

struct md_command {
    const struct md_spec *spec;
    unsigned count;
    union md_value args[MD_MAX_ARGUMENTS];
    size_t list_length;
};

/* The extensions come last. Rows and keywords are MD_FLASH, so a host works on a copy. */
extern const struct md_spec md_specs[];
extern const size_t md_spec_count;

const struct md_spec *md_spec_by_opcode(uint8_t opcode);

/* The text protocol's word for a keyword type's value below MD_KEYWORD_COUNT. */
const char *md_keyword(char type, int32_t value);

/* The bytes that one value takes in the binary protocol; 0 for text. */
unsigned md_type_size(char type);

static inline bool md_type_is_real(char type)
{
    return type == MD_REAL || type == MD_LENGTH || type == MD_ANGLE;
}

static inline bool md_type_is_keyword(char type)
{
    return type == MD_CAP || type == MD_JOIN || type == MD_ALIGN || type == MD_VERTICAL_ALIGN;
}

static inline bool md_type_is_list(char type)
{
    return type == MD_PIXELS || type == MD_REALS;
}

static inline char md_item_type(char list_type)
{
    return list_type == MD_PIXELS ? MD_COLOR : MD_REAL;
}

static inline union md_value md_list_item(char list_type, union md_value list, size_t index)
{
    return list_type == MD_PIXELS ? (union md_value){.word = list.pixels[index]}
                                  : (union md_value){.real = list.reals[index]};
}

static inline bool md_spec_is_extension(const struct md_spec *spec)
{
    return spec->opcode >= MD_FIRST_EXTENSION;
}

static inline bool md_spec_takes(const struct md_spec *spec, size_t count)
{
    return count <= MD_MAX_ARGUMENTS && (spec->counts >> count & 1);
}
