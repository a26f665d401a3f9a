/* An HD44780 character LCD: brings the host's bytes, and typed ones, to its serial backpack. */
#include "daemon/display/demo.h"
#include "daemon/display/hd44780/board.h"
#include "daemon/display/mono_transcript.h"
#include "protocol/backpack/spelling.h"

#include <errno.h>
#include <string.h>

/* Bytes from a script or the workbench. A trial comes first, so that a bad line does nothing. */
struct typed_bytes {
    struct byte_sink sink;
    struct hd44780 *lcd;
    struct bp_parser parser;
    enum origin origin;
    bool is_trial;
};

static int run_named(struct hd44780 *lcd, const struct bp_command *command, enum origin origin,
                     struct cause *cause)
{
    int result = board_run(lcd, command, origin, cause);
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

static void take_character(struct hd44780 *lcd, const struct bp_command *command)
{
    struct display *display = &lcd->mono.display;
    struct cause unused;
    uint8_t code = bp_character(command);
    bool is_text = !lcd->terminal.chip.in_cgram;
    if (display->transcript)
        hd44780_transcribe_character(lcd, command);
    mono_trace_text(&lcd->mono, is_text ? hd_to_unicode(display->options->rom, code) : 0, code);
    board_run(lcd, command, ORIGIN_HOST, &unused);
}

static const char *note_on(const struct hd44780 *lcd, enum bp_action action)
{
    if (action == BP_MOVE && lcd->terminal.is_off_screen)
        return "that is beyond the screen, so its text is lost; compare --model with the LCD's "
               "size";
    return action == BP_NOT_DRAWN ? "that is not drawn" : NULL;
}

static void take_command(struct hd44780 *lcd, const struct bp_command *command)
{
    struct display *display = &lcd->mono.display;
    struct cause cause;
    if (display->refuses_command) {
        mono_trace_drop(&lcd->mono, "(a byte)", -ECANCELED, REFUSAL_AFTER_DEATH);
        return;
    }
    display->awaits_host = false;
    if (bp_is_character(command->row)) {
        take_character(lcd, command);
        return;
    }
    int result = run_named(lcd, command, ORIGIN_HOST, &cause);
    const char *note = note_on(lcd, command->row->action);
    if (display->transcript)
        hd44780_transcribe_command(lcd, command, result);
    mono_trace_end_of_text(&lcd->mono);
    trace_record(&display->trace, &(struct trace_event){ORIGIN_HOST, false, bp_spell(command).text,
                                                        result, &cause, note});
}

static void await_the_rest(struct hd44780 *lcd)
{
    uint64_t deadline = lcd->mono.display.now + CUT_OFF_PATIENCE;
    mono_set_deadline(&lcd->mono, DEADLINE_CUT_OFF, lcd->parser.pending.length ? deadline : NEVER);
}

static size_t feed(struct display *display, const uint8_t *bytes, size_t length)
{
    struct hd44780 *lcd = hd44780_of(display);
    struct bp_command command;
    struct cause cause;
    enum bp_outcome outcome = bp_parser_feed(&lcd->parser, *bytes, &command);
    (void)length;
    await_the_rest(lcd);
    if (outcome == BP_UNKNOWN)
        mono_trace_command(&lcd->mono, bp_spell(&command).text, refuse_unknown(&command, &cause),
                           &cause);
    else if (outcome != BP_NOTHING_YET)
        take_command(lcd, &command);
    return outcome != BP_COMPLETE_BEFORE;
}

static size_t join(struct display *display, const uint8_t *bytes, size_t length)
{
    size_t discarded = 0;
    while (discarded < length && !bp_is_landmark(hd44780_of(display)->backpack, bytes[discarded]))
        discarded++;
    return discarded;
}

static bool starts_command(const struct display *display, uint8_t byte)
{
    return !bp_starts_character(hd44780_of(display)->backpack, byte);
}

static int restored(struct display *display, struct cause *cause)
{
    (void)cause;
    mono_trace_end_of_text(&hd44780_of(display)->mono);
    await_the_rest(hd44780_of(display));
    board_restored(hd44780_of(display));
    return 0;
}

static void cut_off(struct hd44780 *lcd, const char *why)
{
    struct bp_command command;
    struct cause cause;
    lcd->mono.display.changed_without_input |= lcd->parser.pending.length > 0;
    enum bp_outcome outcome = bp_parser_finish(&lcd->parser, &command);
    if (outcome == BP_COMPLETE)
        take_command(lcd, &command);
    if (outcome != BP_CUT_OFF)
        return;
    struct bp_spelling bytes = bp_spell_bytes(&command);
    cause_set(&cause, "%s: %s", bytes.text, why);
    cause.kind = why;
    mono_trace_command(&lcd->mono, bytes.text, -EINVAL, &cause);
}

static void line_error(struct display *display)
{
    bp_parser_line_error(&hd44780_of(display)->parser);
    mono_trace_drop(&hd44780_of(display)->mono, "(a byte)", -ECOMM, LINE_ERROR_ADVICE);
}

static void end_of_input(struct display *display)
{
    mono_trace_end_of_text(&hd44780_of(display)->mono);
    cut_off(hd44780_of(display), CUT_OFF_BY_END);
    board_end_overlay(hd44780_of(display));
}

static void tick(struct display *display)
{
    struct hd44780 *lcd = hd44780_of(display);
    if (mono_take_deadline(&lcd->mono, DEADLINE_TEXT))
        mono_trace_end_of_text(&lcd->mono);
    if (mono_take_deadline(&lcd->mono, DEADLINE_CUT_OFF))
        cut_off(lcd, CUT_OFF_BY_PAUSE);
    board_tick(lcd);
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
    return run_named(typed->lcd, command, typed->origin, cause);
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
    uint8_t code = hd_from_unicode(typed->lcd->mono.display.options->rom, character);
    bool is_parameter = typed->parser.pending.row != NULL;
    return code && !is_parameter ? bp_code_for_character(typed->parser.backpack, code) : code;
}

static int read_line(struct task *task, const char *line, size_t length, bool is_trial)
{
    struct hd44780 *lcd = hd44780_of(task->display);
    struct bp_command command;
    struct typed_bytes typed = {
        .sink = {take_typed, encode_typed},
        .lcd = lcd,
        /* The demo shows the chip, which is the same behind them all. */
        .parser.backpack = task->origin == ORIGIN_DEMO ? &backpacks[BACKPACK_PLAIN] : lcd->backpack,
        .parser.screenful = lcd->parser.screenful,
        .origin = task->origin,
        .is_trial = is_trial,
    };
    int result = notation_read(line, length, &typed.sink, &task->cause);
    if (result < 0)
        return result;
    return run_typed(&typed, bp_parser_finish(&typed.parser, &command), &command, &task->cause);
}

static int run_line(struct display *display, struct task *task, const char *line, size_t length)
{
    int result;
    (void)display;
    if (mono_run_delay(task, line, length, &result))
        return result;
    result = read_line(task, line, length, true);
    return result < 0 ? result : read_line(task, line, length, false);
}

static struct dialect dialect(const struct display *display)
{
    return (struct dialect){.family = FAMILY_HD44780, .backpack = display->options->backpack};
}

static bool help(const struct display *display, size_t index, struct command_help *entry)
{
    struct bp_help found;
    if (!bp_help_at(hd44780_of(display)->backpack, index, &found))
        return false;
    printable_copy(entry->name, sizeof entry->name, found.code.text, strlen(found.code.text));
    printable_copy(entry->summary, sizeof entry->summary, found.summary.text,
                   strlen(found.summary.text));
    snprintf(entry->usage, sizeof entry->usage, "%s", found.parameters);
    return true;
}

static void write_example(struct hd44780 *lcd)
{
    struct bp_help found = {0};
    for (size_t i = 0; strcmp(found.summary.text, "clear") != 0; i++)
        if (!bp_help_at(lcd->backpack, i, &found))
            return;
    snprintf(lcd->example, sizeof lcd->example,
             "# Bytes in hex, and text in quotes.\n%.8s  # clear\n\"Hello\"\n", found.code.text);
    lcd->mono.display.example = lcd->example;
}

static int init(struct display *display, struct cause *cause)
{
    (void)cause;
    board_init(hd44780_of(display));
    if (display->options->backpack != BACKPACK_PLAIN)
        write_example(hd44780_of(display));
    return 0;
}

const struct display_ops hd44780_ops = {
    .size = sizeof(struct hd44780),
    .init = init,
    .finish = board_finish,
    .power_on = board_power_on,
    .feed = feed,
    .line_error = line_error,
    .end_of_input = end_of_input,
    .join = join,
    .starts_command = starts_command,
    .archive = board_archive,
    .restored = restored,
    .run_line = run_line,
    .dialect = dialect,
    .describe = board_describe,
    .help = help,
    .example = "# Bytes in hex, and text in quotes. FE comes before an instruction.\n"
               "FE 40 00 0A 1F 1F 0E 04 00 00  # define character 00\n"
               "FE 01                          # clear\n"
               "FE 80 \"Hello \" 00\n",
    .write_demo = demo_write_hd44780,
    .tick = tick,
    .present = board_present,
};
