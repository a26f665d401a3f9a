/* Comfile's M Display. */
#include "daemon/device/mdisplay.h"

#include "daemon/clock.h"
#include "daemon/demo/demo.h"
#include "daemon/log.h"
#include "protocol/mdisplay/encode.h"
#include "protocol/mdisplay/status.h"

#include <errno.h>
#include <string.h>

#define INIT_FILE_LIMIT MIB /* it is read in one go */

static void complain_of_line(void *device, unsigned line, const char *cause)
{
    device_complain(device, "init.txt:%u: %s; the line is skipped", line, cause);
}

static void read_settings(struct mdisplay *display)
{
    struct device *device = &display->device;
    bool strict = device->options->strict;
    struct cause cause;
    struct script *script;
    FILE *stream;
    display->settings = md_settings_default();
    int result = card_open_stream(&device->card, "init.txt", &stream, &cause);
    if (result == 0)
        result = script_open(&script, stream, INIT_FILE_LIMIT, strict, &cause);
    if (result == 0) {
        md_settings_read(&display->settings, script, strict, complain_of_line, device);
        script_close(script);
    } else if (result != -ENOENT) {
        device_complain(device, "init.txt: %s", cause.text);
    }
}

/* A boot image that fails is a bad line of init.txt, and no fault of the Reset. */
static int continue_boot(struct mdisplay *display, int image_result, struct cause *cause)
{
    display->booting = image_result == -EINPROGRESS;
    if (display->booting)
        return -EINPROGRESS;
    if (image_result < 0) {
        cause_prefix(cause, "BootImage");
        complain_of_line(&display->device, display->settings.boot_image_line, cause->text);
    }
    display->device.line = display->settings.line; /* last: the reply goes out at the old rate */
    return 0;
}

static int draw_boot_image(struct mdisplay *display, struct cause *cause)
{
    struct md_command image = {md_spec_by_opcode(MD_OP_IMAGE), 3,
                               .args[2].text = display->settings.boot_image};
    return *display->settings.boot_image ? md_renderer_run(display->renderer, &image, cause) : 0;
}

static void forget_frame(struct mdisplay *display)
{
    md_framer_init(&display->framer, display->mode.binary, display->frame, sizeof display->frame);
}

void mdisplay_set_mode(struct mdisplay *display, struct md_mode mode)
{
    display->mode = mode;
    if (!display->framer.body || display->framer.binary != mode.binary)
        forget_frame(display);
}

static int reset(struct mdisplay *display)
{
    struct device *device = &display->device;
    struct cause cause;
    read_settings(display);
    device->trace.by_card = display->settings.trace;
    mdisplay_set_mode(display, display->settings.mode);
    md_renderer_reset(display->renderer, display->settings.orientation);
    return continue_boot(display, draw_boot_image(display, &cause), &cause);
}

static int name_the_command(int result, const char *name, struct cause *cause)
{
    if (result < 0 && result != -EINPROGRESS)
        cause_prefix(cause, "%s", name);
    return result;
}

static int run(struct mdisplay *display, struct task *task, const struct md_command *command)
{
    int result = 0;
    switch (command->spec->opcode) {
    case MD_OP_DELAY:
        task_sleep(task, command->args[0].word * MILLISECOND);
        break;
    case MD_OP_RUN_SCRIPT:
        result = task_call_script(task, command->args[0].text);
        break;
    case MD_OP_RESET:
        result = reset(display);
        break;
    default:
        result = md_renderer_run(display->renderer, command, &task->cause);
        display->unfinished = command->spec->name;
    }
    return name_the_command(result, command->spec->name, &task->cause);
}

static int resume(struct device *device, struct cause *cause)
{
    struct mdisplay *display = mdisplay_of(device);
    int result = md_renderer_resume(display->renderer, cause);
    return display->booting ? continue_boot(display, result, cause)
                            : name_the_command(result, display->unfinished, cause);
}

static void power_on(struct device *device)
{
    struct cause unused;
    for (int result = reset(mdisplay_of(device)); result == -EINPROGRESS;)
        result = resume(device, &unused);
}

static int run_line(struct device *device, struct task *task, const char *line, size_t length)
{
    struct mdisplay *display = mdisplay_of(device);
    struct md_command command;
    int result = md_parse_text(&display->parser, line, length, &command, &task->cause);
    return result < 0 ? result : run(display, task, &command);
}

static void reply(struct task *task)
{
    uint8_t bytes[MD_REPLY_MAX];
    size_t length = md_encode_reply(md_status_from_errno(task->error),
                                    mdisplay_of(task->device)->reply_mode, bytes);
    device_reply(task->device, bytes, length);
}

/* Spells the frame for a person. `command` is NULL if the frame did not parse. */
static void label_frame(const struct md_framer *framer, const struct md_command *command,
                        char label[TRACE_COMMAND_SIZE])
{
    char text[TRACE_COMMAND_SIZE] = "";
    if (!framer->binary) {
        printable_copy(label, TRACE_COMMAND_SIZE, framer->body, framer->length);
        return;
    }
    if (command) {
        md_format_command(command, text, sizeof text);
    } else {
        const struct md_spec *spec = framer->length > 0 ? md_spec_by_opcode(framer->body[0]) : NULL;
        size_t used =
            (size_t)snprintf(text, sizeof text, "%s, bytes", spec ? spec->name : "unknown");
        for (size_t i = 0; i < framer->length && used + 4 <= sizeof text; i++)
            used += (size_t)snprintf(text + used, 4, " %02X", framer->body[i]);
    }
    printable_copy(label, TRACE_COMMAND_SIZE, text, strlen(text));
}

static int refuse_frame(const struct md_framer *framer, enum md_frame_event event,
                        struct cause *cause)
{
    char label[TRACE_COMMAND_SIZE];
    label_frame(framer, NULL, label);
    struct excerpt start = excerpt_string(label);
    if (event == MD_FRAME_COMPLETE)
        return FAIL(cause, -ECANCELED, "%s: " REFUSAL_AFTER_DEATH, start.text);
    if (event == MD_FRAME_TOO_LONG)
        return FAIL(cause, -E2BIG, "the frame is over the limit of 64 KiB: %s", start.text);
    if (event == MD_FRAME_BAD_ESCAPE)
        return FAIL(cause, -ECOMM, "%s: a DLE byte (10) in the frame is not doubled", start.text);
    return FAIL(cause, -ECOMM, "%s: " LINE_ERROR_ADVICE, start.text);
}

static void take_frame(struct mdisplay *display, enum md_frame_event event)
{
    const struct md_framer *framer = &display->framer;
    struct task *task = &display->device.tasks[ORIGIN_HOST];
    struct md_command command;
    display->reply_mode = display->mode;
    int result = event == MD_FRAME_COMPLETE && !display->device.refuses_command
                     ? md_parse_frame(&display->parser, display->reply_mode, framer->body,
                                      framer->length, &command, &task->cause)
                     : refuse_frame(framer, event, &task->cause);
    bool parsed = result == 0;
    /* A Reset can change the protocol and turn tracing on, and with that forget the frame. */
    bool labelled = parsed && command.spec->opcode == MD_OP_RESET;
    if (labelled)
        label_frame(framer, &command, task->command);
    if (parsed) {
        display->device.awaits_host = false;
        if (display->device.transcript)
            mdisplay_transcribe(display, &command);
        result = run(display, task, &command);
    }
    if (!labelled &&
        (result < 0 || task->script || task->resume_at || trace_is_on(&display->device.trace)))
        label_frame(framer, parsed ? &command : NULL, task->command);
    task_continue(task, result);
}

static void note_unfinished_frame(const struct md_framer *framer)
{
    char label[TRACE_COMMAND_SIZE];
    label_frame(framer, NULL, label);
    log_limited("host: dropped the unfinished command '%s'%s", excerpt_string(label).text,
                framer->binary ? "" : "; a command ends with CR, not with LF alone");
}

static size_t feed(struct device *device, const uint8_t *bytes, size_t length)
{
    struct mdisplay *display = mdisplay_of(device);
    enum md_frame_event event;
    size_t used = md_framer_feed(&display->framer, bytes, length, &event);
    if (event == MD_FRAME_ABANDONED)
        note_unfinished_frame(&display->framer);
    else if (event != MD_FRAME_NONE)
        take_frame(display, event);
    return used;
}

static void line_error(struct device *device)
{
    md_framer_line_error(&mdisplay_of(device)->framer);
}

static void end_of_input(struct device *device)
{
    const struct md_framer *framer = &mdisplay_of(device)->framer;
    if (!framer->ended && framer->length > 0)
        note_unfinished_frame(framer);
    forget_frame(mdisplay_of(device));
}

/* The end of a frame can be a command itself, as `Layer 2` is of `DisableLayer 2`. So it counts as
 * a broken frame, which gets the reply that the host may be waiting for. */
static size_t join(struct device *device, const uint8_t *bytes, size_t length)
{
    struct md_framer *framer = &mdisplay_of(device)->framer;
    size_t discarded = 0;
    md_framer_line_error(framer);
    framer->in_frame = framer->binary;
    /* The second half of a doubled DLE, with a 02 after it, would pass for the start of a frame. */
    while (framer->binary && discarded < length && bytes[discarded] == MD_DLE)
        discarded++;
    return discarded;
}

static void describe(const struct device *device, struct facts *facts)
{
    const struct mdisplay *display = mdisplay_of(device);
    const struct md_settings *settings = &display->settings;
    facts_add(facts, "Protocol", "%s", settings->mode.binary ? "binary" : "text (UTF-8)");
    facts_add(facts, "Checksum", "%s", settings->mode.checksum ? "on" : "off");
    facts_add(facts, "Orientation", "%d", settings->orientation);
    facts_add(facts, "Boot image", "%s", *settings->boot_image ? settings->boot_image : "none");
    facts_add(facts, "Active layer", "%u", md_renderer_active_layer(display->renderer));
    facts_add(facts, "Flush", "%s", device->screen->frozen ? "disabled" : "enabled");
}

static bool help(const struct device *device, size_t index, struct command_help *entry)
{
    (void)device;
    if (index >= md_spec_count)
        return false;
    snprintf(entry->usage, sizeof entry->usage, "%s", md_specs[index].usage);
    snprintf(entry->summary, sizeof entry->summary, "%s", md_specs[index].summary);
    snprintf(entry->name, sizeof entry->name, "%s", md_specs[index].name);
    return true;
}

static int init(struct device *device, struct cause *cause)
{
    struct mdisplay *display = mdisplay_of(device);
    bool strict = device->options->strict;
    display->parser.strict = device->card.short_names_only = strict;
    device->trace.has_status_codes = true;
    device->tasks[ORIGIN_HOST].done = reply;
    return md_renderer_create(&display->renderer, device->screen,
                              card_as_file_source(&device->card), strict, cause);
}

static void finish(struct device *device)
{
    md_renderer_destroy(mdisplay_of(device)->renderer);
}

const struct device_ops mdisplay_ops = {
    .size = sizeof(struct mdisplay),
    .init = init,
    .finish = finish,
    .power_on = power_on,
    .feed = feed,
    .line_error = line_error,
    .end_of_input = end_of_input,
    .join = join,
    .archive = mdisplay_archive,
    .restored = mdisplay_restored,
    .run_line = run_line,
    .describe = describe,
    .help = help,
    .example = "# One command a line, as in a script on the card.\n"
               "Clear\n"
               "LinearGradient 40 40 20D8B8 440 200 4888FF\n"
               "FillRectangle 40 40 400 160 24\n"
               "Color FFFFFF\n"
               "FontSize 48\n"
               "FillText 76 136 \"Hello, 안녕!\"\n",
    .write_demo = demo_write_mdisplay,
    .resume = resume,
};
