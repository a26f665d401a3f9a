/* Brings the host's bytes, and typed ones, to a character LCD's serial backpack. */
#include "daemon/display/hd44780/board.h"
#include "protocol/backpack/spelling.h"

#include <errno.h>

/* Bytes from a script or the workbench. */
struct typed_bytes {
    struct byte_sink sink;
    struct hd44780 *lcd;
    struct bp_parser parser;
    enum origin origin;
    bool is_trial, is_unconfirmed;
};

static int name_failure(int result, const struct bp_command *command, struct cause *cause)
{
    if (result < 0)
        cause_prefix(cause, "%s (%s)", bp_spell_bytes(command).text, command->row->summary);
    return result;
}

static int refuse_unknown(const struct bp_command *command, struct cause *cause)
{
    bool is_instruction = command->length > 1 && command->bytes[command->length - 1] == HD_NOTHING;
    return FAIL(cause, -EINVAL, "%s: there is no such %s", bp_spell_bytes(command).text,
                is_instruction ? "instruction" : "command");
}

static const char *note_on(const struct hd44780 *lcd, enum bp_action action)
{
    if (bp_places_cursor(action) && lcd->terminal.is_off_screen)
        return "that is beyond the screen, so its text is lost; compare --model with the LCD's "
               "size";
    return NULL;
}

static void watch_for_utf8(struct hd44780 *lcd, bool is_text)
{
    const char *note =
        utf8_watch_take(&lcd->utf8_watch, lcd->rom, is_text ? bp_code(&lcd->command) : 0);
    if (note)
        host_end_text(&lcd->mono.display, note);
}

int hd44780_run(struct display *display, struct task *task)
{
    struct hd44780 *lcd = hd44780_of(display);
    if (has_bridge(display))
        return bridge_run(display, task);
    watch_for_utf8(lcd, bp_is_character(lcd->command.row) && !lcd->terminal.chip.in_cgram);
    int result = display->transcript ? hd44780_run_and_transcribe(lcd, &task->cause)
                                     : board_run(lcd, &lcd->command, ORIGIN_HOST, &task->cause);
    task->note = note_on(lcd, lcd->command.row->action);
    return name_failure(result, &lcd->command, &task->cause);
}

void hd44780_spell(const struct display *display, char label[COMMAND_LABEL_SIZE])
{
    if (has_bridge(display))
        bridge_spell(display, label);
    else
        snprintf(label, COMMAND_LABEL_SIZE, "%s", bp_spell(&hd44780_of(display)->command).text);
}

static struct parsed describe_command(const struct hd44780 *lcd)
{
    const struct bp_command *command = &lcd->command;
    if (!bp_is_character(command->row))
        return (struct parsed){PARSED_COMMAND,
                               .effects = bp_effects(command->row, bp_code(command))};
    uint8_t code = bp_character(command);
    bool is_text = !lcd->terminal.chip.in_cgram;
    return (struct parsed){PARSED_CHARACTER, .code = code,
                           .character = is_text ? hd_to_unicode(lcd->rom, code) : 0};
}

size_t hd44780_parse(struct display *display, const uint8_t *bytes, size_t length,
                     struct parsed *parsed)
{
    struct hd44780 *lcd = hd44780_of(display);
    struct task *task = &display->tasks[ORIGIN_HOST];
    enum bp_outcome outcome = BP_NOTHING_YET;
    size_t used = 0;
    if (has_bridge(display))
        return bridge_parse(display, bytes, length, parsed);
    while (used < length && outcome == BP_NOTHING_YET)
        outcome = bp_parser_feed(&lcd->parser, bytes[used++], &lcd->command);
    if (outcome == BP_COMPLETE_BEFORE)
        used--;
    mono_await_the_rest(&lcd->mono, lcd->parser.pending.length > 0);
    if (outcome == BP_UNKNOWN) {
        hd44780_spell(display, task->command);
        *parsed =
            (struct parsed){PARSED_BROKEN, .error = refuse_unknown(&lcd->command, &task->cause)};
    } else if (outcome != BP_NOTHING_YET) {
        *parsed = describe_command(lcd);
    }
    return used;
}

void hd44780_line_error(struct display *display, struct parsed *parsed)
{
    struct task *task = &display->tasks[ORIGIN_HOST];
    bp_parser_line_error(&hd44780_of(display)->parser);
    snprintf(task->command, sizeof task->command, "(a byte)");
    *parsed =
        (struct parsed){PARSED_BROKEN, .error = FAIL(&task->cause, -ECOMM, LINE_ERROR_ADVICE)};
}

void hd44780_cut_off(struct display *display, const char *why, struct parsed *parsed)
{
    struct hd44780 *lcd = hd44780_of(display);
    struct task *task = &display->tasks[ORIGIN_HOST];
    enum bp_outcome outcome = bp_parser_finish(&lcd->parser, &lcd->command);
    watch_for_utf8(lcd, false);
    if (outcome == BP_COMPLETE)
        *parsed = describe_command(lcd);
    if (outcome != BP_CUT_OFF)
        return;
    snprintf(task->command, sizeof task->command, "%s", bp_spell_bytes(&lcd->command).text);
    *parsed = (struct parsed){PARSED_BROKEN,
                              .error = FAIL(&task->cause, -EINVAL, "%s: %s", task->command, why)};
    task->cause.kind = why;
}

size_t hd44780_join(struct display *display, const uint8_t *bytes, size_t length)
{
    size_t discarded = 0;
    if (has_bridge(display)) /* its parser finds the next frame by itself */
        return 0;
    while (discarded < length && !bp_is_landmark(hd44780_of(display)->backpack, bytes[discarded]))
        discarded++;
    return discarded;
}

bool hd44780_starts_command(const struct display *display, uint8_t byte)
{
    return !bp_starts_character(hd44780_of(display)->backpack, byte);
}

static int run_typed(struct typed_bytes *typed, enum bp_outcome outcome,
                     const struct bp_command *command, struct cause *cause)
{
    if (outcome == BP_UNKNOWN)
        return refuse_unknown(command, cause);
    if (outcome == BP_CUT_OFF)
        return FAIL(cause, -EINVAL, "%s: the line ends %s", bp_spell_bytes(command).text,
                    command->row ? "inside it" : "before its instruction");
    if (outcome == BP_NOTHING_YET || typed->is_trial)
        return 0;
    struct hd_chip *chip = &typed->lcd->terminal.chip;
    chip->mark = typed->is_unconfirmed ? HD_UNCONFIRMED : 0;
    int result = board_run(typed->lcd, command, typed->origin, cause);
    chip->mark = 0;
    typed->lcd->mono.commands_run += result == 0;
    return name_failure(result, command, cause);
}

static int take_typed(struct byte_sink *sink, uint8_t byte, struct cause *cause)
{
    struct typed_bytes *typed = CONTAINER_OF(sink, struct typed_bytes, sink);
    struct bp_command command;
    enum bp_outcome outcome;
    int result;
    do {
        outcome = bp_parser_feed(&typed->parser, byte, &command);
        result = run_typed(typed, outcome, &command, cause);
    } while (result == 0 && outcome == BP_COMPLETE_BEFORE);
    return result;
}

static uint16_t encode_typed(struct byte_sink *sink, uint32_t character)
{
    const struct typed_bytes *typed = CONTAINER_OF(sink, struct typed_bytes, sink);
    uint8_t code = hd_from_unicode(typed->lcd->rom, character);
    bool is_parameter = typed->parser.pending.row != NULL;
    return code && !is_parameter ? bp_code_for_character(typed->parser.backpack, code) : code;
}

int hd44780_read_line(struct task *task, bool is_trial)
{
    struct hd44780 *lcd = hd44780_of(task->display);
    struct bp_command command;
    struct typed_bytes typed = {
        .sink = {take_typed, encode_typed},
        .lcd = lcd,
        .parser.backpack = task->origin == ORIGIN_DEMO ? &hd44780_demo_backpack : lcd->backpack,
        .parser.screenful = lcd->parser.screenful,
        .origin = task->origin,
        .is_trial = is_trial,
        .is_unconfirmed = task->is_unconfirmed,
    };
    int result = notation_read(task->line.text, task->line.length, &typed.sink, &task->cause);
    if (result < 0)
        return result;
    return run_typed(&typed, bp_parser_finish(&typed.parser, &command), &command, &task->cause);
}

void hd44780_mark_all_unconfirmed(struct display *display)
{
    hd_chip_mark_all_unconfirmed(&hd44780_of(display)->terminal.chip);
    hd_marquee_mark_all_unconfirmed(&hd44780_of(display)->terminal.marquee);
}
