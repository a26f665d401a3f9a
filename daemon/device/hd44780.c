/* An HD44780 character LCD behind a serial backpack. */
#include "daemon/demo/demo.h"
#include "daemon/device/mono.h"
#include "daemon/device/mono_transcript.h"

#include <errno.h>

#define HALF_BLINK UINT64_C(409600)

struct hd44780 {
    struct mono mono;
    struct hd_chip chip;
    bool after_prefix;
};

/* Bytes from a script or the workbench. A trial comes first, so that a bad line does nothing. */
struct typed_bytes {
    struct byte_sink sink;
    struct hd44780 *display;
    bool is_trial, after_prefix;
};

static struct hd44780 *hd44780_of(const struct device *device)
{
    return (struct hd44780 *)device;
}

static void follow_blink(struct hd44780 *display)
{
    mono_blink(&display->mono, display->chip.display_on && display->chip.blink_on, HALF_BLINK);
}

static void power_on(struct device *device)
{
    const struct hd_module *module = &device->options->model.module;
    hd_chip_reset(&hd44780_of(device)->chip, module->rows > 1 || module->split);
    follow_blink(hd44780_of(device));
}

static void take_instruction(struct hd44780 *display, uint8_t byte)
{
    struct device *device = &display->mono.device;
    char command[TRACE_COMMAND_SIZE];
    hd_format_instruction(byte, command, sizeof command);
    if (byte == HD_NOTHING) {
        mono_trace_drop(&display->mono, command, -EINVAL, "FE 00: there is no such instruction");
        return;
    }
    device->awaits_host = false;
    if (device->transcript)
        hd44780_transcribe_instruction(device, byte);
    hd_chip_execute(&display->chip, byte);
    follow_blink(display);
    mono_trace_command(&display->mono, command, 0, NULL);
}

static void take_data(struct hd44780 *display, uint8_t byte)
{
    struct device *device = &display->mono.device;
    bool is_text = !display->chip.in_cgram;
    device->awaits_host = false;
    if (device->transcript)
        hd44780_transcribe_data(device, &display->chip, byte);
    mono_trace_text(&display->mono, is_text ? hd_to_unicode(device->options->rom, byte) : 0, byte);
    hd_chip_write(&display->chip, byte);
}

static void await_the_rest(struct hd44780 *display)
{
    uint64_t deadline = display->mono.device.now + CUT_OFF_PATIENCE;
    mono_set_deadline(&display->mono, DEADLINE_CUT_OFF, display->after_prefix ? deadline : NEVER);
}

static size_t feed(struct device *device, const uint8_t *bytes, size_t length)
{
    struct hd44780 *display = hd44780_of(device);
    bool is_instruction = display->after_prefix;
    (void)length;
    display->after_prefix = !is_instruction && *bytes == HD_PREFIX;
    await_the_rest(display);
    if (display->after_prefix)
        return 1;
    if (device->refuses_command)
        mono_trace_drop(&display->mono, "(a byte)", -ECANCELED, REFUSAL_AFTER_DEATH);
    else
        (is_instruction ? take_instruction : take_data)(display, *bytes);
    return 1;
}

static size_t join(struct device *device, const uint8_t *bytes, size_t length)
{
    (void)device;
    return mono_bytes_before(HD_PREFIX, bytes, length);
}

static void archive_state(struct device *device, struct archive *archive)
{
    struct hd44780 *display = hd44780_of(device);
    hd_chip_archive(&display->chip, archive);
    display->after_prefix = archive_bool(archive, display->after_prefix);
}

static int restored(struct device *device, struct cause *cause)
{
    (void)cause;
    mono_trace_end_of_text(&hd44780_of(device)->mono);
    await_the_rest(hd44780_of(device));
    follow_blink(hd44780_of(device));
    return 0;
}

static void cut_off(struct hd44780 *display, const char *cause)
{
    if (!display->after_prefix)
        return;
    mono_trace_drop(&display->mono, "FE", -EINVAL, cause);
    display->after_prefix = false;
    display->mono.device.changed_without_input = true;
}

static void line_error(struct device *device)
{
    hd44780_of(device)->after_prefix = false;
    mono_trace_drop(&hd44780_of(device)->mono, "(a byte)", -ECOMM, LINE_ERROR_ADVICE);
}

static void end_of_input(struct device *device)
{
    mono_trace_end_of_text(&hd44780_of(device)->mono);
    cut_off(hd44780_of(device), "FE: " CUT_OFF_BY_END);
}

static void tick(struct device *device)
{
    struct hd44780 *display = hd44780_of(device);
    if (mono_take_deadline(&display->mono, DEADLINE_TEXT))
        mono_trace_end_of_text(&display->mono);
    if (mono_take_deadline(&display->mono, DEADLINE_CUT_OFF))
        cut_off(display, "FE: " CUT_OFF_BY_PAUSE);
    follow_blink(display);
}

static void present(struct device *device)
{
    const struct hd44780 *display = hd44780_of(device);
    hd_module_present(&device->options->model.module, &display->chip, device->options->rom,
                      !display->mono.second_phase, display->mono.glass, device->screen);
}

static int take_typed(struct byte_sink *sink, uint8_t byte, struct cause *cause)
{
    struct typed_bytes *typed = CONTAINER_OF(sink, struct typed_bytes, sink);
    bool is_instruction = typed->after_prefix;
    typed->after_prefix = !is_instruction && byte == HD_PREFIX;
    if (is_instruction && byte == HD_NOTHING)
        return FAIL(cause, -EINVAL, "FE 00: there is no such instruction");
    if (!typed->is_trial && !typed->after_prefix)
        (is_instruction ? hd_chip_execute : hd_chip_write)(&typed->display->chip, byte);
    return 0;
}

static uint16_t encode_typed(struct byte_sink *sink, uint32_t character)
{
    const struct typed_bytes *typed = CONTAINER_OF(sink, struct typed_bytes, sink);
    return hd_from_unicode(typed->display->mono.device.options->rom, character);
}

static int run_line(struct device *device, struct task *task, const char *line, size_t length)
{
    struct typed_bytes typed = {{take_typed, encode_typed}, hd44780_of(device), true, false};
    int result;
    if (mono_run_delay(task, line, length, &result))
        return result;
    result = notation_read(line, length, &typed.sink, &task->cause);
    if (result == 0 && typed.after_prefix)
        result = FAIL(&task->cause, -EINVAL, "FE: the line ends before its instruction");
    typed.is_trial = false;
    if (result == 0)
        result = notation_read(line, length, &typed.sink, &task->cause);
    follow_blink(typed.display);
    return result;
}

static struct dialect dialect(const struct device *device)
{
    (void)device;
    return (struct dialect){.family = FAMILY_HD44780};
}

static void describe(const struct device *device, struct setting_sink *sink)
{
    const struct hd_chip *chip = &hd44780_of(device)->chip;
    setting_add(sink, "Character set", "%s", device->options->rom == HD_ROM_A00 ? "A00" : "A02");
    setting_add(sink, "Function", "%s, %s", chip->two_lines ? "two lines" : "one line",
                chip->tall_font ? "5x10" : "5x8");
    setting_add(sink, "Display", "%s%s%s", chip->display_on ? "on" : "off",
                chip->cursor_on ? ", cursor" : "", chip->blink_on ? ", blink" : "");
    setting_add(sink, "Address", "%s %02X", chip->in_cgram ? "CGRAM" : "DDRAM",
                hd_chip_address(chip));
    setting_add(sink, "Shift", "%d", chip->shift);
}

static bool help(const struct device *device, size_t index, struct command_help *entry)
{
    static const uint8_t usual[] = {0x01, 0x02, 0x04, 0x05, 0x06, 0x07, 0x08,
                                    0x0C, 0x0D, 0x0E, 0x0F, 0x10, 0x14, 0x18,
                                    0x1C, 0x30, 0x34, 0x38, 0x40, 0x80, 0xC0};
    (void)device;
    if (index >= ARRAY_LENGTH(usual))
        return false;
    *entry = (struct command_help){0};
    snprintf(entry->name, sizeof entry->name, "FE %02X", usual[index]);
    hd_describe(usual[index], entry->summary, sizeof entry->summary);
    return true;
}

static int init(struct device *device, struct cause *cause)
{
    (void)cause;
    mono_init(&hd44780_of(device)->mono, (struct glass){0x203008, 0x9CC020}, 9600);
    return 0;
}

const struct device_ops hd44780_ops = {
    .size = sizeof(struct hd44780),
    .init = init,
    .power_on = power_on,
    .feed = feed,
    .line_error = line_error,
    .end_of_input = end_of_input,
    .join = join,
    .archive = archive_state,
    .restored = restored,
    .run_line = run_line,
    .dialect = dialect,
    .describe = describe,
    .help = help,
    .example = "# Bytes in hex, and text in quotes. FE comes before an instruction.\n"
               "FE 40 00 0A 1F 1F 0E 04 00 00  # define character 00\n"
               "FE 01                          # clear\n"
               "FE 80 \"Hello \" 00\n",
    .write_demo = demo_write_hd44780,
    .tick = tick,
    .present = present,
};
