#include "daemon/display/mono_transcript.h"

#include "base/encoding.h"
#include "daemon/display/transcript.h"
#include "protocol/backpack/spelling.h"

#include <string.h>

/* `character` is 0 unless a script's quoted text would give this very code. */
static void add_character(struct display *display, struct entry entry, uint32_t code,
                          uint32_t character)
{
    char text[8] = "";
    char spelling[12];
    entry.spelling = spelling;
    if (is_control_code(character)) {
        snprintf(spelling, sizeof spelling, "%02X %02X %02X", (uint8_t)(code >> 16),
                 (uint8_t)(code >> 8), (uint8_t)code);
        entry.spelling += code > 0xFFFF ? 0 : strlen(code > 0xFF ? "00 " : "00 00 ");
    } else {
        utf8_encode(character, text);
        snprintf(spelling, sizeof spelling, "\"%s%s\"", strchr("\"\\", *text) ? "\\" : "", text);
    }
    /* A code without a character still differs from others, but it is no digit. */
    if (!*text)
        utf8_encode(0xF0000 + (code & 0xFFFF), text);
    entry.kind = ENTRY_CHARACTER;
    entry.text = entry.without_text ? text : NULL;
    transcript_add(display->transcript, display->now, &entry);
}

static void add_misung_character(struct misung *misung, uint16_t code, int result)
{
    const struct ms_state *state = &misung->renderer.state;
    const struct ms_writer *writer = &state->writer;
    box_t cell = writer->written[(writer->written_end - 1) % MS_WRITER_HISTORY];
    bool is_wide = code > 0xFF || (code >= 0x80 && state->sets.current == MS_SPECIAL);
    const char *blank = is_wide ? "\"  \"" : "\" \"";
    bool has_blank = state->sets.current != MS_SPECIAL || !misung->model.has_special_from_00;
    uint32_t character = ms_to_unicode(state->sets.current, code);
    struct entry entry = {
        .without_text = has_blank ? blank : NULL,
        .place = {0, cell.x1, cell.y1, 0},
        .is_repeatable = true,
        .ends_line = result < 0,
    };
    add_character(&misung->mono.display, entry, code,
                  ms_from_unicode(state->sets.current, character) == code ? character : 0);
}

void misung_transcribe(struct misung *misung, const struct ms_command *command, int result)
{
    struct display *display = &misung->mono.display;
    enum ms_action action = command->spec->action;
    int value = command->spec->value;
    char spelling[TRACE_COMMAND_SIZE];
    if (action == MS_CHARACTER) {
        add_misung_character(misung, (uint16_t)command->args[0], result);
        return;
    }
    if (action == MS_ECHO)
        return;
    bool clears_text = action == MS_CLEAR && value == MS_TEXT_LAYER;
    bool places_cursor = clears_text || action == MS_MOVE_TO_CELL || action == MS_MOVE_TO_DOT;
    ms_format_command(misung->parser.model, command, spelling, sizeof spelling);
    struct entry entry = {
        .kind = places_cursor && result == 0 ? ENTRY_MOVE : ENTRY_COMMAND,
        .spelling = spelling,
        .is_repeatable = action != MS_NEW_LINE && action != MS_BACKSPACE &&
                         action != MS_BIAS_STEP && action != MS_RESTART,
        .wipes = clears_text || (action == MS_RESTART && value & MS_REBOOT) ||
                 (action == MS_PAGE && misung->renderer.state.page_layer == MS_TEXT_LAYER),
    };
    transcript_add(display->transcript, display->now, &entry);
}

static bool places_cursor(const struct bp_command *command)
{
    enum bp_action action = command->row->action;
    return action == BP_INSTRUCTION ? hd_sets_address(bp_code(command)) : bp_places_cursor(action);
}

static bool depends_on_what_was(const struct bp_command *command)
{
    const struct bp_row *row = command->row;
    uint8_t instruction = row->action == BP_INSTRUCTION ? bp_code(command) : (uint8_t)row->value;
    if (row->action == BP_INSTRUCTION || row->action == BP_FIXED_INSTRUCTION)
        return hd_instruction_of(instruction) == HD_SHIFT;
    return row->action == BP_STEP || row->action == BP_STEP_ROW || row->action == BP_BACKSPACE ||
           (row->action == BP_SPLASH && row->value == BP_TOGGLE);
}

/* A bar or a large digit is a reading when its value changes, and is then left out. Its place is
 * made of its other parameters. */
static void treat_as_text(struct entry *entry, const struct bp_command *command)
{
    size_t count = bp_parameter_count(command);
    size_t value_at = count - (command->row->action == BP_BOUNDED_BAR ? 2 : 1);
    entry->text = entry->spelling;
    entry->without_text = "";
    entry->place.y = bp_code(command);
    for (size_t i = 0; i < count; i++)
        if (i != value_at)
            entry->place.x = entry->place.x * 256 + bp_parameters(command)[i];
}

void hd44780_transcribe_command(struct hd44780 *lcd, const struct bp_command *command, int result)
{
    struct display *display = &lcd->mono.display;
    enum bp_action action = command->row->action;
    bool changes_row = action == BP_NEW_LINE || action == BP_LINE_FEED;
    if (action == BP_REPLY)
        return;
    /* A loop that starts from a fixed place may go down the rows, but no further. */
    lcd->rows_since_move = places_cursor(command) ? 0 : lcd->rows_since_move + changes_row;
    bool starts_line = places_cursor(command) || changes_row || action == BP_RETURN;
    struct bp_spelling spelling = bp_spell(command);
    struct entry entry = {
        .kind = starts_line && result == 0 ? ENTRY_MOVE : ENTRY_COMMAND,
        .spelling = spelling.text,
        .is_repeatable =
            changes_row ? lcd->rows_since_move < lcd->terminal.rows : !depends_on_what_was(command),
        .wipes = action == BP_CLEAR || action == BP_DEFINE_AND_CLEAR || action == BP_REBOOT ||
                 (action == BP_INSTRUCTION && bp_code(command) == HD_CLEAR),
    };
    if (action == BP_LARGE_DIGIT || action == BP_STYLED_DIGIT || action == BP_MEDIUM_DIGIT ||
        action == BP_BAR || action == BP_VERTICAL_BAR || action == BP_BOUNDED_BAR)
        treat_as_text(&entry, command);
    transcript_add(display->transcript, display->now, &entry);
}

void hd44780_transcribe_character(struct hd44780 *lcd, const struct bp_command *command)
{
    const struct hd_terminal *terminal = &lcd->terminal;
    const struct hd_chip *chip = &terminal->chip;
    struct display *display = &lcd->mono.display;
    enum hd_rom rom = display->options->rom;
    uint8_t shown = bp_character(command);
    uint32_t character = chip->in_cgram ? 0 : hd_to_unicode(rom, shown);
    struct hd_cell cell = hd_terminal_cursor(terminal);
    bool scrolls = terminal->wraps && terminal->scrolls && cell.column == terminal->columns - 1 &&
                   cell.row == terminal->rows - 1;
    bool can_be_quoted = hd_from_unicode(rom, character) == shown &&
                         bp_code_for_character(lcd->backpack, shown) != 0;
    struct entry entry = {
        .without_text = chip->in_cgram ? NULL : "\" \"",
        .place = {0, chip->counter, 0, 0},
        .is_repeatable = !chip->entry_shifts && !scrolls,
    };
    add_character(display, entry, (command->row->first & ~0xFFU) | bp_code(command),
                  can_be_quoted ? character : 0);
}
