#include "protocol/misung/table.h"

#include "base/util.h"

// clang-format off
#define BYTE(name) {name, MS_ONE_BYTE}
#define X(name) {name, MS_X_BYTES}
#define NOTHING {{0}}
#define CELL {BYTE("COLUMN"), BYTE("ROW")}
#define TWO_CELLS {BYTE("COLUMN1"), BYTE("ROW1"), BYTE("COLUMN2"), BYTE("ROW2")}
#define DOT {X("X"), BYTE("Y")}
#define TWO_DOTS {X("X1"), BYTE("Y1"), X("X2"), BYTE("Y2")}
#define CIRCLE {X("X"), BYTE("Y"), BYTE("RADIUS")}
#define ELLIPSE {X("X"), BYTE("Y"), BYTE("A"), BYTE("B")}
// clang-format on

static const struct ms_spec shared[] = {
    {'K', 0x01, MS_CODE_SET, MS_JOHAB, 0, "use Johab", NOTHING},
    {'K', 0x02, MS_CODE_SET, MS_KS_X_1001, 0, "use KS X 1001", NOTHING},
    {'E', 0x01, MS_CODE_SET, MS_CP437, 0, "use code page 437", NOTHING},
    {'E', 0x02, MS_CODE_SET, MS_SPECIAL, 0, "use the special font", NOTHING},
    {'P', 0x01, MS_INVERSE_TEXT, false, 0, "normal text", NOTHING},
    {'P', 0x02, MS_INVERSE_TEXT, true, 0, "inverse text", NOTHING},
    {'D', 0x01, MS_CLEAR, MS_TEXT_LAYER, WIPES, "clear the text layer", NOTHING},
    {'D', 0x02, MS_CLEAR_CELLS, 0, NAMES_PLACE, "clear text cells", TWO_CELLS},
    {'C', 0x01, MS_MOVE_TO_CELL, 0, NAMES_PLACE, "move the cursor", CELL},
    {'L', 0x01, MS_BACKLIGHT, true, 0, "backlight on", NOTHING},
    {'L', 0x02, MS_BACKLIGHT, false, 0, "backlight off", NOTHING},
    {'S', 0x00, MS_RESTART, MS_SAVE + MS_REBOOT, WIPES, "save the settings and reboot", NOTHING},
    {'G', 0x01, MS_POINT, 0, DRAWS, "draw a point", DOT},
    {'G', 0x02, MS_POINT, MS_ERASE, DRAWS, "erase a point", DOT},
    {'G', 0x03, MS_LINE, 0, DRAWS, "draw a line", TWO_DOTS},
    {'G', 0x04, MS_LINE, MS_ERASE, DRAWS, "erase a line", TWO_DOTS},
    {'G', 0x05, MS_RECTANGLE, 0, DRAWS, "draw a rectangle", TWO_DOTS},
    {'G', 0x06, MS_RECTANGLE, MS_ERASE, DRAWS, "erase a rectangle", TWO_DOTS},
    {'G', 0x07, MS_RECTANGLE, MS_FILLED, DRAWS, "fill a rectangle", TWO_DOTS},
    {'G', 0x08, MS_RECTANGLE, MS_FILLED + MS_ERASE, DRAWS | NAMES_PLACE, "erase a filled rectangle",
     TWO_DOTS},
    {'G', 0x09, MS_CIRCLE, 0, DRAWS, "draw a circle", CIRCLE},
    {'G', 0x0A, MS_CIRCLE, MS_ERASE, DRAWS, "erase a circle", CIRCLE},
    {'G', 0x0B, MS_CIRCLE, MS_FILLED, DRAWS, "fill a circle", CIRCLE},
    {'G', 0x0C, MS_CIRCLE, MS_FILLED + MS_ERASE, DRAWS, "erase a filled circle", CIRCLE},
    {'G', 0x0D, MS_ELLIPSE, 0, DRAWS, "draw an ellipse", ELLIPSE},
    {'G', 0x0E, MS_ELLIPSE, MS_ERASE, DRAWS, "erase an ellipse", ELLIPSE},
    {'G', 0x0F, MS_ELLIPSE, MS_FILLED, DRAWS, "fill an ellipse", ELLIPSE},
    {'G', 0x10, MS_ELLIPSE, MS_FILLED + MS_ERASE, DRAWS, "erase a filled ellipse", ELLIPSE},
};

static const struct ms_spec msmf320240[] = {
    {'K', 0x03, MS_HANGUL_STYLE, MS_GOTHIC, 0, "Gothic Korean", NOTHING},
    {'K', 0x04, MS_HANGUL_STYLE, MS_MYEONGJO, 0, "Myeongjo Korean", NOTHING},
    {'E', 0x03, MS_LATIN_STYLE, MS_MYEONGJO, 0, "Myeongjo Latin", NOTHING},
    {'E', 0x04, MS_LATIN_STYLE, MS_GOTHIC, 0, "Gothic Latin", NOTHING},
    {'P', 0x03, MS_INVERSE_GRAPHIC, false, 0, "normal graphic layer", NOTHING},
    {'P', 0x04, MS_INVERSE_GRAPHIC, true, 0, "inverse graphic layer", NOTHING},
    {'P', 0x05, MS_UNDERLINE, true, 0, "underline on", NOTHING},
    {'P', 0x06, MS_UNDERLINE, false, 0, "underline off", NOTHING},
    {'P', 0x07, MS_SIZE, MS_WIDE + MS_TALL, 0, "double size", NOTHING},
    {'P', 0x08, MS_SIZE, MS_WIDE, 0, "double width", NOTHING},
    {'P', 0x09, MS_SIZE, MS_TALL, 0, "double height", NOTHING},
    {'P', 0x0A, MS_SIZE, 0, 0, "normal size", NOTHING},
    {'P', 0x0B, MS_BAUD, 4800, 0, "4800 baud", NOTHING},
    {'P', 0x0C, MS_BAUD, 9600, 0, "9600 baud", NOTHING},
    {'P', 0x0D, MS_BAUD, 19200, 0, "19200 baud", NOTHING},
    {'P', 0x0E, MS_BAUD, 57600, 0, "57600 baud", NOTHING},
    {'P', 0x0F, MS_SHOW, MS_TEXT_LAYER, 0, "show the text layer", NOTHING},
    {'P', 0x10, MS_HIDE, MS_TEXT_LAYER, 0, "hide the text layer", NOTHING},
    {'P', 0x11, MS_SHOW, MS_GRAPHIC_LAYER, 0, "show the graphic layer", NOTHING},
    {'P', 0x12, MS_HIDE, MS_GRAPHIC_LAYER, 0, "hide the graphic layer", NOTHING},
    {'P', 0x13, MS_BAUD, 115200, 0, "115200 baud", NOTHING},
    {'D', 0x03, MS_CLEAR, MS_GRAPHIC_LAYER, WIPES, "clear the graphic layer", NOTHING},
    {'D', 0x04, MS_RECTANGLE, MS_FILLED + MS_ERASE, NAMES_PLACE, "clear graphic dots", TWO_DOTS},
    {'C', 0x02, MS_CURSOR, MS_CURSOR_DOT, 0, "dot cursor", NOTHING},
    {'C', 0x03, MS_CURSOR, MS_CURSOR_LINE, 0, "line cursor", NOTHING},
    {'C', 0x04, MS_CURSOR, MS_CURSOR_BLOCK, 0, "block cursor", NOTHING},
    {'C', 0x05, MS_CURSOR, MS_CURSOR_OFF, 0, "cursor off", NOTHING},
    {'R', 0x01, MS_TEXT_BOX, false, DRAWS, "draw a text box", TWO_CELLS},
    {'R', 0x02, MS_TEXT_BOX, true, DRAWS, "draw a double text box", TWO_CELLS},
    {'B', 0x01, MS_BLINK, MS_TEXT_LAYER, 0, "blink the text layer", NOTHING},
    {'B', 0x02, MS_STEADY, MS_TEXT_LAYER, 0, "steady the text layer", NOTHING},
    {'B', 0x03, MS_BLINK, MS_GRAPHIC_LAYER, 0, "blink the graphic layer", NOTHING},
    {'B', 0x04, MS_STEADY, MS_GRAPHIC_LAYER, 0, "steady the graphic layer", NOTHING},
    {'V', 0x01, MS_BIAS_STEP, 1, 0, "raise the bias", NOTHING},
    {'V', 0x02, MS_BIAS_STEP, -1, 0, "lower the bias", NOTHING},
    {'V', 0x03, MS_BIAS, 0, 0, "set the bias", {{"BIAS", MS_TWO_BYTES}}},
    {'A', 0x01, MS_RESTART, MS_REBOOT, WIPES, "reboot", NOTHING},
    {'A', 0x02, MS_RESTART, MS_SAVE, 0, "save the settings", NOTHING},
    {'A', 0x03, MS_ECHO, 0, 0, "answer 06", NOTHING},
    {'I', 0x01, MS_PAGE, 0, WIPES | DRAWS, "draw an image page", {BYTE("PAGE")}},
    {'I', 0x02, MS_PAGE_LAYER, MS_TEXT_LAYER, 0, "pages go to the text layer", NOTHING},
    {'I', 0x03, MS_PAGE_LAYER, MS_GRAPHIC_LAYER, 0, "pages go to the graphic layer", NOTHING},
    {'T', 0x01, MS_TOUCH, MS_TOUCH_CONTINUOUS, 0, "report every touch", NOTHING},
    {'T', 0x02, MS_TOUCH, MS_TOUCH_OFF, 0, "stop reporting touches", NOTHING},
    {'T', 0x03, MS_TOUCH, MS_TOUCH_ONCE, 0, "report one touch", NOTHING},
};

static const struct ms_spec mm21ce[] = {
    {'J', 0x01, MS_CODE_SET, MS_GB2312, 0, "use GB2312", NOTHING},
    {'P', 0x03, MS_UNDERLINE, true, 0, "underline on", NOTHING},
    {'P', 0x04, MS_UNDERLINE, false, 0, "underline off", NOTHING},
    {'P', 0x05, MS_SIZE, MS_WIDE + MS_TALL, 0, "double size", NOTHING},
    {'P', 0x06, MS_SIZE, MS_WIDE, 0, "double width", NOTHING},
    {'P', 0x07, MS_SIZE, MS_TALL, 0, "double height", NOTHING},
    {'P', 0x08, MS_SIZE, 0, 0, "normal size", NOTHING},
    {'P', 0x09, MS_RESERVED, 0, 0, "reserved", NOTHING},
    {'P', 0x0A, MS_RESERVED, 0, 0, "reserved", NOTHING},
    {'P', 0x0B, MS_RESERVED, 0, 0, "reserved", NOTHING},
    {'P', 0x0C, MS_RESERVED, 0, 0, "reserved", NOTHING},
    {'P', 0x0D, MS_SHOW, MS_TEXT_LAYER, 0, "show the text layer", NOTHING},
    {'P', 0x0E, MS_HIDE, MS_TEXT_LAYER, 0, "hide the text layer", NOTHING},
    {'D', 0x03, MS_RECTANGLE, MS_FILLED + MS_ERASE, NAMES_PLACE, "clear graphic dots", TWO_DOTS},
    {'C', 0x02, MS_MOVE_TO_DOT, 0, NAMES_PLACE, "move the cursor to a dot", DOT},
    {'I', 0x01, MS_LOGO, 0, STARTS_FRAME | DRAWS, "draw the logo", NOTHING},
};

/* These take the place of rows above. */
static const struct ms_spec with_one_bitmap[] = {
    {'D', 0x01, MS_CLEAR, MS_TEXT_LAYER, WIPES, "clear the screen", NOTHING},
    {'P', 0x0D, MS_SHOW, MS_TEXT_LAYER, 0, "show the picture", NOTHING},
    {'P', 0x0E, MS_HIDE, MS_TEXT_LAYER, 0, "hide the picture", NOTHING},
};

static const struct ms_spec with_prose_codes[] = {
    {'P', 0x04, MS_SIZE, MS_WIDE + MS_TALL + MS_ENDS_UNDERLINE, 0, "double size, underline off",
     NOTHING},
    {'P', 0x05, MS_SIZE, MS_WIDE, 0, "double width", NOTHING},
    {'P', 0x06, MS_SIZE, MS_TALL, 0, "double height", NOTHING},
    {'P', 0x07, MS_SIZE, 0, 0, "normal size", NOTHING},
    {'L', 0x01, MS_BACKLIGHT, false, 0, "backlight off", NOTHING},
    {'L', 0x02, MS_BACKLIGHT, true, 0, "backlight on", NOTHING},
};

static const struct ms_spec with_keep_korean[] = {
    {'E', 0x01, MS_TWO_BYTE_SET, 0, 0, "use ASCII and the two-byte set", NOTHING},
};

const struct ms_model ms_msmf320240 = {
    .own_specs = msmf320240,
    .own_count = ARRAY_LENGTH(msmf320240),
    .x_bytes = 2,
    .power_on_code_set = MS_KS_X_1001,
    .has_settings = true,
};

const struct ms_model ms_mm21ce = {
    .own_specs = mm21ce,
    .own_count = ARRAY_LENGTH(mm21ce),
    .x_bytes = 1,
    .power_on_code_set = MS_GB2312,
    .has_one_bitmap = true,
    .backlight_off = 140, /* its backlight is an extra, so the glass is made for daylight */
};

struct ms_model ms_model_with_quirks(const struct ms_model *model, unsigned quirks)
{
    struct ms_model changed = *model;
    changed.quirks = quirks;
    if (quirks & MS_TWO_LAYERS)
        changed.has_one_bitmap = false;
    return changed;
}

static const struct ms_spec *replace(const struct ms_spec *spec, const struct ms_spec *others,
                                     size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (others[i].letter == spec->letter && others[i].code == spec->code)
            return &others[i];
    return spec;
}

static const struct ms_spec *as_the_model_reads(const struct ms_model *model,
                                                const struct ms_spec *spec)
{
    if (model->has_one_bitmap)
        spec = replace(spec, with_one_bitmap, ARRAY_LENGTH(with_one_bitmap));
    if (model->quirks & MS_PROSE_CODES)
        spec = replace(spec, with_prose_codes, ARRAY_LENGTH(with_prose_codes));
    if (model->quirks & MS_KEEP_KOREAN)
        spec = replace(spec, with_keep_korean, ARRAY_LENGTH(with_keep_korean));
    return spec;
}

static const struct ms_spec *row_at(const struct ms_model *model, size_t index)
{
    if (index < ARRAY_LENGTH(shared))
        return &shared[index];
    index -= ARRAY_LENGTH(shared);
    return index < model->own_count ? &model->own_specs[index] : NULL;
}

const struct ms_spec *ms_spec_at(const struct ms_model *model, size_t index)
{
    const struct ms_spec *row = row_at(model, index);
    return row ? as_the_model_reads(model, row) : NULL;
}

const struct ms_spec *ms_spec_find(const struct ms_model *model, uint8_t letter, int code)
{
    const struct ms_spec *row;
    for (size_t i = 0; (row = row_at(model, i)); i++)
        if ((uint8_t)row->letter == letter && (code < 0 || row->code == code))
            return as_the_model_reads(model, row);
    return NULL;
}

unsigned ms_parameter_bytes(const struct ms_model *model, const struct ms_spec *spec, size_t index)
{
    enum ms_width width = index < MS_MAX_PARAMETERS ? spec->parameters[index].width : MS_ABSENT;
    return width == MS_X_BYTES ? model->x_bytes : (unsigned)width;
}

void ms_code_sets_follow(struct ms_code_sets *sets, const struct ms_spec *spec)
{
    if (spec->action == MS_CODE_SET)
        sets->current = (enum ms_code_set)spec->value;
    if (spec->action == MS_TWO_BYTE_SET)
        sets->current = sets->last_two_byte;
    if (ms_is_two_byte_set(sets->current))
        sets->last_two_byte = sets->current;
}
