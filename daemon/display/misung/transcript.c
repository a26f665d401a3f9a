/* A Misung controller's commands and characters as parts of a start-up script. */
#include "daemon/display/misung/controller.h"

static void add_character(struct misung *misung, uint16_t code, int result)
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
    mono_transcribe_character(&misung->mono.display, entry, code,
                              ms_from_unicode(state->sets.current, character) == code ? character
                                                                                      : 0);
}

void misung_transcribe(struct display *display, int result)
{
    struct misung *misung = misung_of(display);
    const struct ms_command *command = &misung->command;
    enum ms_action action = command->spec->action;
    int value = command->spec->value;
    char spelling[COMMAND_LABEL_SIZE];
    if (action == MS_CHARACTER) {
        add_character(misung, (uint16_t)command->args[0], result);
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
