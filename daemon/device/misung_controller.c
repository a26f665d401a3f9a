#include "daemon/device/misung_controller.h"

#include "daemon/device/misung_images.h"

#include <errno.h>

#define HALF_BLINK (SECOND / 2)
#define BIAS_STEP 8
#define ECHO_REPLY 0x06
#define LOGO_HEIGHT 32
#define SPECIAL_SHEET_SIDE (MS_SPECIAL_COUNT * MS_CELL_HEIGHT)
#define TOUCH_REPORT_LENGTH 7

static void load_settings(struct misung *display)
{
    display->saved = (struct misung_settings){MISUNG_DEFAULT_BAUD, MISUNG_DEFAULT_BIAS};
    if (display->model.has_settings)
        saved_settings_load(&display->mono.device, &misung_settings_form, &display->saved);
}

int misung_init(struct misung *display, const struct ms_model *model, struct glass glass,
                struct cause *cause)
{
    display->model = ms_model_with_quirks(model, display->mono.device.options->quirks);
    display->parser.model = &display->model;
    mono_init(&display->mono, glass, MISUNG_DEFAULT_BAUD);
    load_settings(display);
    return ms_renderer_init(&display->renderer, &display->model, display->mono.device.screen,
                            cause);
}

void misung_finish(struct device *device)
{
    ms_renderer_finish(&misung_of(device)->renderer);
}

static int draw_image(struct misung *display, const char *stem, enum ms_layer layer, box_t box,
                      struct cause *cause)
{
    struct image image;
    int result = misung_image_load(&display->mono.device.card, stem, box, &image, cause);
    if (result == 0) {
        ms_renderer_draw_image(&display->renderer, layer, box, &image);
        image_finish(&image);
    }
    return result;
}

static int draw_page(struct misung *display, int page, struct cause *cause)
{
    char stem[16];
    if (page >= MS_PAGE_COUNT)
        return FAIL(cause, -EINVAL, "the pages are 0 to %d", MS_PAGE_COUNT - 1);
    snprintf(stem, sizeof stem, "I%05d", page);
    return draw_image(display, stem, display->renderer.state.page_layer,
                      screen_bounds(display->renderer.screen), cause);
}

static bool load_special_font(struct misung *display, const char *stem, int first_code)
{
    struct image image;
    struct cause cause;
    int result =
        misung_image_load(&display->mono.device.card, stem,
                          box_at(0, 0, SPECIAL_SHEET_SIDE, SPECIAL_SHEET_SIDE), &image, &cause);
    if (result == 0) {
        ms_renderer_use_special(&display->renderer, &image, first_code);
        image_finish(&image);
    } else if (result != -ENOENT) {
        device_complain(&display->mono.device, "%s; the built-in symbols apply", cause.text);
    }
    return result == 0;
}

static void follow_blink(struct misung *display)
{
    const struct ms_renderer *renderer = &display->renderer;
    bool wanted = false;
    for (size_t i = 0; i < MS_LAYER_COUNT; i++)
        wanted |= renderer->state.blinks[i] && !renderer->state.hidden[i];
    mono_blink(&display->mono, wanted, HALF_BLINK);
}

void misung_power_on(struct device *device)
{
    struct misung *display = misung_of(device);
    struct cause cause;
    device->line.baud = display->saved.baud;
    display->bias = display->saved.bias;
    display->touch = MS_TOUCH_OFF;
    ms_renderer_reset(&display->renderer);
    follow_blink(display);
    load_special_font(display, "special", 0x80);
    display->model.has_special_from_00 = load_special_font(display, "special256", 0);
    if (device->options->boot_page && draw_page(display, 0, &cause) < 0)
        device_complain(device, "the boot page: %s", cause.text);
}

void misung_restored(struct misung *display)
{
    if (display->mono.device.options->state)
        load_settings(display);
    follow_blink(display);
}

static int save(struct misung *display, struct cause *cause)
{
    struct device *device = &display->mono.device;
    struct misung_settings now = {device->line.baud, display->bias};
    bool changed = now.baud != display->saved.baud || now.bias != display->saved.bias;
    display->saved = now;
    if (!device->options->state && changed)
        device_complain(device, SAVED_WITHOUT_STATE);
    if (!display->model.has_settings)
        return 0;
    return saved_settings_store(device, &misung_settings_form, &now, cause);
}

static int restart(struct misung *display, int how, struct cause *cause)
{
    int result = how & MS_SAVE ? save(display, cause) : 0;
    if (how & MS_REBOOT)
        misung_power_on(&display->mono.device);
    return result;
}

int misung_run(struct misung *display, const struct ms_command *command, enum origin origin,
               struct cause *cause)
{
    struct device *device = &display->mono.device;
    int value = command->spec->value;
    switch (command->spec->action) {
    case MS_PAGE:
        return draw_page(display, command->args[0], cause);
    case MS_LOGO:
        return draw_image(display, "logo", MS_TEXT_LAYER,
                          box_at(0, 0, device->screen->width, LOGO_HEIGHT), cause);
    case MS_RESTART:
        device->reset_count += value & MS_REBOOT && origin != ORIGIN_DEMO;
        return restart(display, value, cause);
    case MS_BIAS:
        if (command->args[0] > MISUNG_BIAS_LIMIT)
            return FAIL(cause, -EINVAL, "the bias is 0 to %d", MISUNG_BIAS_LIMIT);
        display->bias = command->args[0];
        return 0;
    case MS_BIAS_STEP:
        display->bias = clamp_int(display->bias + value * BIAS_STEP, 0, MISUNG_BIAS_LIMIT);
        return 0;
    case MS_BAUD:
        device->line.baud = (uint32_t)value;
        return 0;
    case MS_ECHO:
        if (origin == ORIGIN_HOST)
            device_reply(device, &(uint8_t){ECHO_REPLY}, 1);
        return 0;
    case MS_TOUCH:
        display->touch = (enum ms_touch)value;
        mono_set_deadline(&display->mono, DEADLINE_TOUCH, NEVER);
        return 0;
    default: {
        int result = ms_renderer_run(&display->renderer, command, cause);
        follow_blink(display);
        return result;
    }
    }
}

static void report_touch(struct misung *display)
{
    struct device *device = &display->mono.device;
    char report[TOUCH_REPORT_LENGTH + 1];
    char command[32];
    mono_set_deadline(&display->mono, DEADLINE_TOUCH, NEVER);
    if (display->touch == MS_TOUCH_OFF)
        return;
    if (display->touch == MS_TOUCH_ONCE) {
        display->touch = MS_TOUCH_OFF;
        device->changed_without_input = true;
    }
    snprintf(report, sizeof report, "%03d,%03d", display->touch_x, display->touch_y);
    device_announce(device, report, TOUCH_REPORT_LENGTH);
    display->line_free_at = device->now + SECOND * 10 * TOUCH_REPORT_LENGTH / device->line.baud;
    snprintf(command, sizeof command, "sent %s", report);
    mono_trace_end_of_text(&display->mono);
    trace_record(&device->trace,
                 &(struct trace_event){ORIGIN_TOUCH, false, command, 0, NULL, NULL});
}

void misung_touch(struct device *device, enum touch_phase phase, int x, int y)
{
    struct misung *display = misung_of(device);
    x = clamp_int(x, 1, device->screen->width - 1);
    y = clamp_int(y, 1, device->screen->height - 1);
    if (phase == TOUCH_UP || phase == TOUCH_LOST ||
        (phase == TOUCH_MOVE && x == display->touch_x && y == display->touch_y))
        return;
    display->touch_x = x;
    display->touch_y = y;
    /* A finger can move faster than a slow line can tell, so only its latest place waits. */
    if (phase == TOUCH_DOWN || device->now >= display->line_free_at)
        report_touch(display);
    else
        mono_set_deadline(&display->mono, DEADLINE_TOUCH, display->line_free_at);
}

void misung_tick(struct misung *display)
{
    if (mono_take_deadline(&display->mono, DEADLINE_TOUCH))
        report_touch(display);
    follow_blink(display);
}

void misung_present(struct device *device)
{
    struct misung *display = misung_of(device);
    int excess = display->bias - MISUNG_DEFAULT_BIAS;
    double range = excess < 0 ? MISUNG_DEFAULT_BIAS : MISUNG_BIAS_LIMIT - MISUNG_DEFAULT_BIAS;
    ms_renderer_present(&display->renderer,
                        glass_with_contrast(display->mono.glass, excess / range),
                        display->mono.second_phase);
}

void misung_describe(const struct device *device, struct setting_sink *sink)
{
    static const char *const sizes[] = {"normal", "double width", "double height", "double"};
    static const char *const touches[] = {"off", "every touch", "one touch"};
    const struct misung *display = misung_of(device);
    const struct ms_renderer *renderer = &display->renderer;
    setting_add(sink, "Code set", "%s", ms_code_set_name(renderer->state.sets.current));
    setting_add(sink, "Text", "%s size%s%s", sizes[renderer->state.writer.size],
                renderer->state.writer.inverse ? ", inverse" : "",
                renderer->state.writer.underline ? ", underlined" : "");
    setting_add(sink, "Cursor", "at dot %d, %d", renderer->state.writer.x,
                renderer->state.writer.y);
    const char *const layers[] = {display->model.has_one_bitmap ? "Picture" : "Text layer",
                                  "Graphic layer"};
    for (size_t i = 0; i < (display->model.has_one_bitmap ? 1 : MS_LAYER_COUNT); i++)
        setting_add(sink, layers[i], "%s%s%s", renderer->state.hidden[i] ? "hidden" : "shown",
                    renderer->state.blinks[i] ? ", blinking" : "",
                    i == MS_GRAPHIC_LAYER && renderer->state.graphic_inverse ? ", inverse" : "");
    if (!display->model.has_settings)
        return;
    setting_add(sink, "Touch reports", "%s", touches[display->touch]);
    setting_add(sink, "Bias", "%d", display->bias);
    setting_add(sink, "Saved", "%u baud, bias %d", (unsigned)display->saved.baud,
                display->saved.bias);
}
