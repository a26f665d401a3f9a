/* A Misung controller's commands and characters as parts of a start-up script. */
#include "daemon/display/misung/controller.h"

enum setting {
    CURSOR = 1 << 0,
    CODE_SET = 1 << 1,
    TWO_BYTE_SET = 1 << 2,
    HANGUL_STYLE = 1 << 3,
    LATIN_STYLE = 1 << 4,
    INVERSE = 1 << 5,
    UNDERLINE = 1 << 6,
    SIZE = 1 << 7,
    PAGE_LAYER = 1 << 8,
    TEXT = CURSOR | CODE_SET | HANGUL_STYLE | LATIN_STYLE | INVERSE | UNDERLINE | SIZE,
};

static const struct {
    unsigned sets, uses;
    bool covers; /* all that it paints */
} effects_of[MS_RESERVED + 1] = {
    [MS_CHARACTER] = {CURSOR, TEXT, true},
    [MS_NEW_LINE] = {CURSOR, CURSOR | SIZE, false},
    [MS_BACKSPACE] = {CURSOR, CURSOR | SIZE, true},
    [MS_CODE_SET] = {CODE_SET, 0, false},
    [MS_TWO_BYTE_SET] = {CODE_SET, TWO_BYTE_SET, false},
    [MS_HANGUL_STYLE] = {HANGUL_STYLE, 0, false},
    [MS_LATIN_STYLE] = {LATIN_STYLE, 0, false},
    [MS_INVERSE_TEXT] = {INVERSE, 0, false},
    [MS_UNDERLINE] = {UNDERLINE, 0, false},
    [MS_SIZE] = {SIZE, 0, false},
    [MS_MOVE_TO_CELL] = {CURSOR, 0, false},
    [MS_MOVE_TO_DOT] = {CURSOR, 0, false},
    [MS_CLEAR_CELLS] = {0, 0, true},
    [MS_CLEAR] = {0, 0, true},
    [MS_PAGE] = {0, PAGE_LAYER, true},
    [MS_PAGE_LAYER] = {PAGE_LAYER, 0, false},
    [MS_LOGO] = {0, 0, true},
};

static unsigned settings_set_by(const struct ms_spec *spec)
{
    if (spec->action == MS_CODE_SET && ms_is_two_byte_set((enum ms_code_set)spec->value))
        return CODE_SET | TWO_BYTE_SET;
    if (spec->action == MS_SIZE && spec->value & MS_ENDS_UNDERLINE)
        return SIZE | UNDERLINE;
    if (spec->action == MS_CLEAR && spec->value == MS_TEXT_LAYER)
        return CURSOR;
    return effects_of[spec->action].sets;
}

static void describe_drawing(const struct misung *misung, struct entry *entry)
{
    const struct ms_spec *spec = misung->command.spec;
    const int *args = misung->command.args;
    bool is_shape = spec->action >= MS_POINT && spec->action <= MS_ELLIPSE;
    int filled = spec->value & MS_FILLED;
    entry->heading = entry->sheet == MS_GRAPHIC_LAYER ? "The graphic layer" : "The text layer";
    if (misung->model.has_one_bitmap)
        entry->heading = "The picture";
    if (effects_of[spec->action].covers || (spec->action == MS_RECTANGLE && filled))
        entry->covers[0] = entry->paints[0];
    else if (is_shape) /* drawing it and erasing it take the same dots */
        entry->identity = identity_of("%d %d %d %d %d %d", spec->action, filled, args[0], args[1],
                                      args[2], args[3]);
    else
        entry->identity = identity_of("%s", entry->spelling);
}

/* For what lasts without changing how later commands draw. 0 leaves the command out. */
static uint64_t identity_of_switch(const struct ms_spec *spec)
{
    switch (spec->action) {
    case MS_SHOW:
    case MS_HIDE:
        return identity_of("shown %d", spec->value);
    case MS_BLINK:
    case MS_STEADY:
        return identity_of("blinking %d", spec->value);
    case MS_CURSOR:
    case MS_INVERSE_GRAPHIC:
    case MS_BIAS:
    case MS_BAUD:
    case MS_TOUCH:
        return identity_of("switch %d", spec->action);
    default: /* the backlight too: a script that ended dark would hide the host's drawing */
        return 0;
    }
}

static void add_entry(struct misung *misung, struct entry entry)
{
    struct display *display = &misung->mono.display;
    struct ms_command command = misung->command;
    char spelling[COMMAND_LABEL_SIZE] = "";
    if (command.spec->action == MS_BIAS_STEP) /* one line stands for any number of steps */
        command = (struct ms_command){ms_spec_find(&misung->model, 'V', 0x03), {misung->bias}};
    entry.sets = settings_set_by(command.spec);
    entry.uses = effects_of[command.spec->action].uses;
    entry.spelling = spelling;
    if (command.spec->action != MS_CHARACTER)
        ms_format_command(&misung->model, &command, spelling, sizeof spelling);
    if (!(entry.sets & CURSOR))
        entry.starts_from = 0;
    if (!box_is_empty(entry.paints[0]))
        describe_drawing(misung, &entry);
    else if (entry.sets == CURSOR)
        entry.kind = ENTRY_MOVE;
    else if (!entry.sets)
        entry.identity = identity_of_switch(command.spec);

    if (command.spec->action == MS_CHARACTER) {
        enum ms_code_set set = misung->renderer.state.sets.current;
        uint16_t code = (uint16_t)command.args[0];
        uint32_t character = ms_to_unicode(set, code);
        mono_transcribe_character(display, entry, code,
                                  ms_from_unicode(set, character) == code ? character : 0);
    } else if (entry.heading || entry.sets || entry.identity) {
        display->transcript->add(display->transcript, &entry);
    }
}

int misung_run_and_transcribe(struct misung *misung, struct cause *cause)
{
    struct ms_state *state = &misung->renderer.state;
    struct entry entry = {.starts_from = identity_of("%d %d", state->writer.x, state->writer.y)};
    box_t unpresented[MS_LAYER_COUNT];
    for (int i = 0; i < MS_LAYER_COUNT; i++) {
        unpresented[i] = state->layers[i].changed;
        state->layers[i].changed = (box_t){0};
    }
    int result = misung_run_command(misung, &misung->command, ORIGIN_HOST, cause);
    for (int i = 0; i < MS_LAYER_COUNT; i++) {
        box_t *changed = &state->layers[i].changed;
        if (!box_is_empty(*changed)) {
            entry.sheet = i;
            entry.paints[0] = *changed;
        }
        *changed = box_union(*changed, unpresented[i]);
    }
    entry.ends_line = result < 0;
    if (misung->command.spec->action != MS_RESTART &&
        (result == 0 || !box_is_empty(entry.paints[0])))
        add_entry(misung, entry);
    return result;
}
