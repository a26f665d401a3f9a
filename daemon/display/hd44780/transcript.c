/* A character LCD's commands and characters as parts of a start-up script. */
#include "daemon/display/hd44780/board.h"
#include "protocol/backpack/spelling.h"
#include "protocol/effect.h"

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

static void add_command(struct hd44780 *lcd, const struct bp_command *command, int result)
{
    struct display *display = &lcd->mono.display;
    enum bp_action action = command->row->action;
    unsigned effects = bp_effects(command->row, bp_code(command));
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
        .wipes = effects & WIPES || action == BP_DEFINE_AND_CLEAR || action == BP_REBOOT,
    };
    if (action == BP_LARGE_DIGIT || action == BP_STYLED_DIGIT || action == BP_MEDIUM_DIGIT ||
        action == BP_BAR || action == BP_VERTICAL_BAR || action == BP_BOUNDED_BAR)
        treat_as_text(&entry, command);
    transcript_add(display->transcript, display->now, &entry);
}

static void add_character(struct hd44780 *lcd, const struct bp_command *command)
{
    const struct hd_terminal *terminal = &lcd->terminal_before;
    const struct hd_chip *chip = &terminal->chip;
    struct display *display = &lcd->mono.display;
    enum hd_rom rom = lcd->rom;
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
    mono_transcribe_character(display, entry, (command->row->first & ~0xFFU) | bp_code(command),
                              can_be_quoted ? character : 0);
}

void hd44780_transcribe(struct display *display, int result)
{
    struct hd44780 *lcd = hd44780_of(display);
    if (bp_is_character(lcd->command.row))
        add_character(lcd, &lcd->command);
    else
        add_command(lcd, &lcd->command, result);
}
