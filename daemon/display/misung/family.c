/* Misung's MSMF320240-2 and MM21CE: brings the host's bytes, and typed ones, to the controller. */
#include "daemon/display/demo.h"
#include "daemon/display/misung/controller.h"
#include "daemon/display/mono_transcript.h"

#include <errno.h>
#include <string.h>

/* Bytes from a script or the workbench. A trial comes first, so that a bad line does nothing. */
struct typed_bytes {
    struct byte_sink sink;
    struct misung *misung;
    struct ms_parser parser;
    struct ms_code_sets sets;
    const char *ansi; /* that the line was read in, or NULL */
    enum origin origin;
    bool is_trial;
};

static int run_named(struct misung *misung, const struct ms_command *command, enum origin origin,
                     struct cause *cause)
{
    char name[12];
    int result = misung_run(misung, command, origin, cause);
    if (result < 0 && command->spec->letter) {
        ms_format_name(command->spec, name, sizeof name);
        cause_prefix(cause, "%s (%s)", name, command->spec->summary);
    }
    return result;
}

static void take_command(struct misung *misung, const struct ms_command *command)
{
    struct cause cause;
    char label[TRACE_COMMAND_SIZE] = "";
    struct display *display = &misung->mono.display;
    bool is_traced = trace_is_on(&display->trace);
    uint16_t code = (uint16_t)command->args[0];
    int result = display->refuses_command ? FAIL(&cause, -ECANCELED, REFUSAL_AFTER_DEATH)
                                          : run_named(misung, command, ORIGIN_HOST, &cause);
    display->awaits_host = false;
    if (command->spec->code) /* noise makes characters too, and now and then ESC S */
        display->contact = HOST_HEARD;
    if (display->transcript)
        misung_transcribe(misung, command, result);
    if (command->spec->action == MS_CHARACTER && result == 0) {
        mono_trace_text(&misung->mono, ms_to_unicode(misung->renderer.state.sets.current, code),
                        code);
        return;
    }
    if (command->spec->action == MS_CHARACTER)
        snprintf(label, sizeof label, "\"\\x%02X\"", code);
    else if (result < 0 || is_traced)
        ms_format_command(misung->parser.model, command, label, sizeof label);
    mono_trace_command(&misung->mono, label, result, &cause);
}

/* The parser's causes start with the bytes that it dropped. */
static void note_drop(struct misung *misung, struct cause *cause)
{
    char label[TRACE_COMMAND_SIZE];
    snprintf(label, sizeof label, "%.*s", (int)strcspn(cause->text, ":"), cause->text);
    mono_trace_command(&misung->mono, label, -EINVAL, cause);
}

static void await_the_rest(struct misung *misung)
{
    uint64_t deadline = misung->mono.display.now + CUT_OFF_PATIENCE;
    mono_set_deadline(&misung->mono, DEADLINE_CUT_OFF, misung->parser.length ? deadline : NEVER);
}

static void watch_text(struct misung *misung, uint8_t byte)
{
    const char *note = ms_text_watch_take(&misung->text_watch, misung->renderer.state.sets, byte);
    if (note)
        mono_trace_note_on_text(&misung->mono, note);
}

static size_t feed(struct display *display, const uint8_t *bytes, size_t length)
{
    struct misung *misung = misung_of(display);
    struct ms_step step = {MS_MORE, false};
    size_t used = 0;
    while (used < min_size(length, MS_COMMAND_LIMIT) &&
           (step.outcome == MS_MORE || step.byte_unused)) {
        struct ms_command command;
        struct cause cause;
        uint8_t byte = bytes[used];
        bool is_in_command = misung->parser.length > 0 && misung->parser.bytes[0] == MS_ESCAPE;
        step = ms_parser_feed(&misung->parser, misung->renderer.state.sets.current, byte, &command,
                              &cause);
        used += !step.byte_unused;
        if (step.outcome == MS_COMPLETE)
            take_command(misung, &command);
        else if (step.outcome == MS_DROPPED)
            note_drop(misung, &cause);
        if (!is_in_command && !step.byte_unused)
            watch_text(misung, byte);
    }
    await_the_rest(misung);
    return used;
}

static void line_error(struct display *display)
{
    struct cause cause;
    if (ms_parser_line_error(&misung_of(display)->parser, &cause))
        note_drop(misung_of(display), &cause);
    await_the_rest(misung_of(display));
}

static void cut_off(struct misung *misung, const char *why)
{
    struct cause cause;
    if (!ms_parser_cut_off(&misung->parser, why, &cause))
        return;
    note_drop(misung, &cause);
    misung->mono.display.changed_without_input = true;
}

static size_t join(struct display *display, const uint8_t *bytes, size_t length)
{
    (void)display;
    const uint8_t *found = memchr(bytes, MS_ESCAPE, length);
    return found ? (size_t)(found - bytes) : length;
}

static bool starts_command(const struct display *display, uint8_t byte)
{
    (void)display;
    return byte == MS_ESCAPE;
}

static int restored(struct display *display, struct cause *cause)
{
    (void)cause;
    mono_trace_end_of_text(&misung_of(display)->mono);
    await_the_rest(misung_of(display));
    misung_restored(misung_of(display));
    return 0;
}

static void end_of_input(struct display *display)
{
    mono_trace_end_of_text(&misung_of(display)->mono);
    cut_off(misung_of(display), CUT_OFF_BY_END);
}

static void tick(struct display *display)
{
    struct misung *misung = misung_of(display);
    if (mono_take_deadline(&misung->mono, DEADLINE_TEXT))
        mono_trace_end_of_text(&misung->mono);
    if (mono_take_deadline(&misung->mono, DEADLINE_CUT_OFF))
        cut_off(misung, CUT_OFF_BY_PAUSE);
    misung_tick(misung);
}

static int run_typed(struct typed_bytes *typed, const struct ms_command *command,
                     struct cause *cause)
{
    const struct ms_spec *spec = command->spec;
    ms_code_sets_follow(&typed->sets, spec);
    if (spec->action == MS_RESTART && spec->value & MS_REBOOT)
        typed->sets = ms_power_on_sets(typed->parser.model);
    return typed->is_trial ? 0 : run_named(typed->misung, command, typed->origin, cause);
}

static int take_typed(struct byte_sink *sink, uint8_t byte, struct cause *cause)
{
    struct typed_bytes *typed = CONTAINER_OF(sink, struct typed_bytes, sink);
    struct ms_step step;
    int result = 0;
    do {
        struct ms_command command;
        step = ms_parser_feed(&typed->parser, typed->sets.current, byte, &command, cause);
        if (step.outcome != MS_MORE)
            result = step.outcome == MS_DROPPED ? -EINVAL : run_typed(typed, &command, cause);
    } while (result == 0 && step.byte_unused);
    return result;
}

/* Korean and Chinese ANSI use the same bytes, so the set that a text is for says which it is in. */
static uint32_t read_again_as_korean(uint32_t character)
{
    char utf8[4];
    char saved[2];
    uint32_t korean = 0;
    long length = encoding_convert(CHINESE_ANSI, "UTF-8", utf8, utf8_encode(character, utf8), saved,
                                   sizeof saved);
    if (length > 0)
        length = encoding_to_utf8(KOREAN_ANSI, saved, (size_t)length, utf8, sizeof utf8);
    if (length > 0)
        utf8_decode(utf8, (size_t)length, &korean);
    return korean;
}

static uint16_t encode_typed(struct byte_sink *sink, uint32_t character)
{
    const struct typed_bytes *typed = CONTAINER_OF(sink, struct typed_bytes, sink);
    bool was_read_as_chinese =
        character >= 0x80 && typed->ansi && strcmp(typed->ansi, CHINESE_ANSI) == 0;
    if (was_read_as_chinese && typed->sets.last_two_byte != MS_GB2312)
        character = read_again_as_korean(character);
    return ms_from_unicode(typed->sets.current, character);
}

static int read_line(struct task *task, const char *line, size_t length, bool is_trial)
{
    struct misung *misung = misung_of(task->display);
    struct typed_bytes typed = {
        .sink = {take_typed, encode_typed},
        .misung = misung,
        .parser.model = misung->parser.model,
        .sets = misung->renderer.state.sets,
        .ansi = task->line.ansi,
        .origin = task->origin,
        .is_trial = is_trial,
    };
    int result = notation_read(line, length, &typed.sink, &task->cause);
    if (result == 0 && ms_parser_cut_off(&typed.parser, "the line ends inside it", &task->cause))
        result = -EINVAL;
    return result;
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
    return (struct dialect){.family =
                                display->ops == &mm21ce_ops ? FAMILY_MM21CE : FAMILY_MSMF320240};
}

static bool help(const struct display *display, size_t index, struct command_help *entry)
{
    const struct ms_model *model = misung_of(display)->parser.model;
    const struct ms_spec *spec = ms_spec_at(model, index);
    size_t used = 0;
    unsigned width;
    if (!spec)
        return false;
    *entry = (struct command_help){0};
    ms_format_name(spec, entry->name, sizeof entry->name);
    snprintf(entry->summary, sizeof entry->summary, "%s", spec->summary);
    for (size_t i = 0; (width = ms_parameter_bytes(model, spec, i)); i++)
        used += (size_t)snprintf(entry->usage + used, sizeof entry->usage - used, "%s%c:%s",
                                 i ? " " : "", width == 2 ? 'w' : 'd', spec->parameters[i].name);
    return true;
}

static int init_msmf320240(struct display *display, struct cause *cause)
{
    return misung_init(misung_of(display), &ms_msmf320240, (struct glass){0x1C2430, 0xC8D4D0},
                       cause);
}

static int init_mm21ce(struct display *display, struct cause *cause)
{
    return misung_init(misung_of(display), &ms_mm21ce, (struct glass){0x202818, 0xC4D0B0}, cause);
}

#define SHARED_OPS \
    .size = sizeof(struct misung), .finish = misung_finish, .power_on = misung_power_on, \
    .feed = feed, .line_error = line_error, .end_of_input = end_of_input, .run_line = run_line, \
    .describe = misung_describe, .help = help, .tick = tick, .present = misung_present, \
    .join = join, .starts_command = starts_command, .archive = misung_archive, \
    .restored = restored, .dialect = dialect

const struct display_ops msmf320240_ops = {
    SHARED_OPS,
    .init = init_msmf320240,
    .example = "# Hex bytes, d: for a decimal byte, w: for two, and text in quotes.\n"
               "ESC D 01 ESC D 03            # clear both layers\n"
               "ESC G 09 w:160 d:140 d:60    # a circle\n"
               "ESC C 01 d:14 d:2 \"Hello, 안녕!\"\n",
    .write_demo = demo_write_msmf320240,
    .touch = misung_touch,
};

const struct display_ops mm21ce_ops = {
    SHARED_OPS,
    .init = init_mm21ce,
    .ansi = CHINESE_ANSI,
    .example = "# Hex bytes, d: for a decimal byte, and text in quotes.\n"
               "ESC D 01                     # clear the screen\n"
               "ESC G 09 d:120 d:80 d:40     # a circle\n"
               "ESC C 01 d:9 d:1 \"Hello, 你好!\"\n",
    .write_demo = demo_write_mm21ce,
};
