#include "daemon/device/mono_transcript.h"

#include "base/encoding.h"
#include "daemon/learn/transcript.h"

#include <string.h>

/* `character` is 0 unless a script's quoted text would give this very code. */
static void add_character(struct device *device, struct entry entry, uint16_t code,
                          uint32_t character)
{
    char text[8] = "";
    char spelling[12];
    if (is_control_code(character)) {
        snprintf(spelling, sizeof spelling, code > 0xFF ? "%02X %02X" : "%02X",
                 code > 0xFF ? code >> 8 : code, code & 0xFF);
    } else {
        utf8_encode(character, text);
        snprintf(spelling, sizeof spelling, "\"%s%s\"", strchr("\"\\", *text) ? "\\" : "", text);
    }
    /* A code without a character still differs from others, but it is no digit. */
    if (!*text)
        utf8_encode(0xF0000 + code, text);
    entry.kind = ENTRY_CHARACTER;
    entry.spelling = spelling;
    entry.text = entry.without_text ? text : NULL;
    transcript_add(device->transcript, device->now, &entry);
}

static void add_misung_character(struct misung *display, uint16_t code, int result)
{
    const struct ms_state *state = &display->renderer.state;
    const struct ms_writer *writer = &state->writer;
    box_t cell = writer->written[(writer->written_end - 1) % MS_WRITER_HISTORY];
    bool is_wide = code > 0xFF || (code >= 0x80 && state->sets.current == MS_SPECIAL);
    const char *blank = is_wide ? "\"  \"" : "\" \"";
    bool has_blank = state->sets.current != MS_SPECIAL || !display->model.has_special_from_00;
    uint32_t character = ms_to_unicode(state->sets.current, code);
    struct entry entry = {
        .without_text = has_blank ? blank : NULL,
        .place = {0, cell.x1, cell.y1, 0},
        .is_repeatable = true,
        .ends_line = result < 0,
    };
    add_character(&display->mono.device, entry, code,
                  ms_from_unicode(state->sets.current, character) == code ? character : 0);
}

void misung_transcribe(struct misung *display, const struct ms_command *command, int result)
{
    struct device *device = &display->mono.device;
    enum ms_action action = command->spec->action;
    int value = command->spec->value;
    char spelling[TRACE_COMMAND_SIZE];
    if (action == MS_CHARACTER) {
        add_misung_character(display, (uint16_t)command->args[0], result);
        return;
    }
    if (action == MS_ECHO)
        return;
    bool clears_text = action == MS_CLEAR && value == MS_TEXT_LAYER;
    bool places_cursor = clears_text || action == MS_MOVE_TO_CELL || action == MS_MOVE_TO_DOT;
    ms_format_command(display->parser.model, command, spelling, sizeof spelling);
    struct entry entry = {
        .kind = places_cursor && result == 0 ? ENTRY_MOVE : ENTRY_COMMAND,
        .spelling = spelling,
        .is_repeatable = action != MS_NEW_LINE && action != MS_BACKSPACE &&
                         action != MS_BIAS_STEP && action != MS_RESTART,
        .wipes = clears_text || (action == MS_RESTART && value & MS_REBOOT) ||
                 (action == MS_PAGE && display->renderer.state.page_layer == MS_TEXT_LAYER),
    };
    transcript_add(device->transcript, device->now, &entry);
}

void hd44780_transcribe_instruction(struct device *device, uint8_t byte)
{
    enum hd_instruction instruction = hd_instruction_of(byte);
    bool sets_address =
        instruction == HD_CLEAR || instruction == HD_HOME || instruction >= HD_SET_CGRAM_ADDRESS;
    char spelling[TRACE_COMMAND_SIZE];
    hd_format_instruction(byte, spelling, sizeof spelling);
    struct entry entry = {
        .kind = sets_address ? ENTRY_MOVE : ENTRY_COMMAND,
        .spelling = spelling,
        .is_repeatable = instruction != HD_SHIFT,
        .wipes = instruction == HD_CLEAR,
    };
    transcript_add(device->transcript, device->now, &entry);
}

void hd44780_transcribe_data(struct device *device, const struct hd_chip *chip, uint8_t byte)
{
    enum hd_rom rom = device->options->rom;
    uint32_t character = chip->in_cgram ? 0 : hd_to_unicode(rom, byte);
    struct entry entry = {
        .without_text = chip->in_cgram ? NULL : "\" \"",
        .place = {0, chip->counter, 0, 0},
        .is_repeatable = !chip->entry_shifts,
    };
    add_character(device, entry, byte, hd_from_unicode(rom, character) == byte ? character : 0);
}
