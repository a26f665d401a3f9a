/* What a backpack puts on the glass by itself: its splash screen, its messages and its light. */
#include "daemon/display/hd44780/board.h"

#include <math.h>

#define MESSAGE_TIME (500 * MILLISECOND)
#define UNLIT_BRIGHTNESS 140 /* an LCD can be read without its backlight */

void board_end_overlay(struct hd44780 *lcd)
{
    lcd->overlay_is_splash = false;
    lcd->mono.display.deadlines[DEADLINE_OVERLAY] = NEVER;
}

/* A blank screen for so long. */
static struct hd_terminal *start_overlay(struct hd44780 *lcd, uint64_t duration)
{
    struct display *display = &lcd->mono.display;
    lcd->overlay = lcd->terminal;
    lcd->overlay.chip.mark = 0; /* the backpack's own words are no guess */
    hd_terminal_execute(&lcd->overlay, HD_CLEAR);
    hd_terminal_execute(&lcd->overlay, HD_DISPLAY_CONTROL | HD_DISPLAY_ON);
    display->deadlines[DEADLINE_OVERLAY] = display->now + duration;
    return &lcd->overlay;
}

void board_show_splash(struct hd44780 *lcd)
{
    const struct backpack_settings *settings = &lcd->settings;
    uint64_t duration = lcd->backpack->splash_milliseconds * MILLISECOND;
    board_end_overlay(lcd);
    if (!settings->has_splash || !settings->shows_splash)
        return;
    struct hd_terminal *terminal = duration ? start_overlay(lcd, duration) : &lcd->terminal;
    int columns = backpack_settings_size(settings, terminal->module).column;
    for (int i = 0; i < BP_SCREENFUL_LIMIT; i++)
        hd_terminal_put(terminal, (struct hd_cell){i % columns, i / columns}, settings->splash[i]);
    lcd->overlay_is_splash = duration > 0;
}

/* A backpack that has messages takes them away again. The others leave the text. */
PRINTF_LIKE(2) static void show(struct hd44780 *lcd, const char *format, ...)
{
    struct cause message;
    va_list arguments;
    /* SparkFun's library switches the display off to hide the messages. */
    if (lcd->backpack->shows_messages && !lcd->terminal.chip.display_on)
        return;
    va_start(arguments, format);
    cause_vset(&message, format, arguments);
    va_end(arguments);
    struct hd_terminal *terminal =
        lcd->backpack->shows_messages ? start_overlay(lcd, MESSAGE_TIME) : &lcd->terminal;
    hd_terminal_execute(terminal, HD_CLEAR);
    for (int i = 0; message.text[i]; i++)
        hd_terminal_put(terminal, (struct hd_cell){i % terminal->columns, i / terminal->columns},
                        (uint8_t)message.text[i]);
}

void board_show_fact(struct hd44780 *lcd, enum bp_fact fact)
{
    if (fact == BP_BAUD_RATE)
        show(lcd, "Baud: %u", (unsigned)lcd->settings.baud);
    else if (fact == BP_I2C)
        show(lcd, "I2C: %02X", (unsigned)lcd->settings.i2c_address);
    else
        show(lcd, "mdisplayd");
}

void board_show_change(struct hd44780 *lcd, const struct bp_command *command)
{
    static const char *const colors[] = {"Backlight", "Green", "Blue"};
    const struct backpack_settings *settings = &lcd->settings;
    int value = command->row->value;
    switch (command->row->action) {
    case BP_BAUD:
        board_show_fact(lcd, BP_BAUD_RATE);
        break;
    case BP_I2C_ADDRESS:
        board_show_fact(lcd, BP_I2C);
        break;
    case BP_CONTRAST:
        show(lcd, "Contrast: %d", settings->contrast);
        break;
    case BP_COLOR_STEP:
        show(lcd, "%s: %d%%", colors[value], settings->color[value] * 100 / UINT8_MAX);
        break;
    case BP_COLUMNS:
    case BP_ROWS:
        show(lcd, "Size: %dx%d", lcd->terminal.columns, lcd->terminal.rows);
        break;
    case BP_SPLASH:
        show(lcd, "Splash: %s", settings->shows_splash ? "on" : "off");
        break;
    case BP_MESSAGES:
        show(lcd, "Messages: on");
        break;
    case BP_EMERGENCY_RESET:
        show(lcd, "Emergency reset");
        break;
    case BP_KEEP_AS_SPLASH:
        show(lcd, "Splash: saved");
        break;
    default:
        break;
    }
}

/* The best value differs from one glass to the next, so only extremes should show. */
static double contrast_of(const struct hd44780 *lcd)
{
    const struct backpack *backpack = lcd->backpack;
    int usual = backpack->usual_contrast;
    int reach =
        max_int(max_int(usual - backpack->contrast.low, backpack->contrast.high - usual), 1);
    double excess = (double)clamp_int(lcd->settings.contrast - usual, -reach, reach) / reach;
    return pow(backpack->lower_is_darker ? -excess : excess, 3);
}

/* From 0 to 255. */
static int light_of(const struct hd44780 *lcd)
{
    struct bp_range range = lcd->backpack->brightness;
    const uint8_t *color = lcd->settings.color;
    int light = lcd->is_lit ? max_int(color[0], max_int(color[1], color[2])) : 0;
    if (range.high == range.low)
        return light;
    int brightness = clamp_int(lcd->settings.brightness, range.low, range.high);
    return light * (brightness - range.low) / (range.high - range.low);
}

static const struct hd_terminal *shown_terminal(const struct hd44780 *lcd)
{
    bool is_overlaid = lcd->mono.display.deadlines[DEADLINE_OVERLAY] != NEVER;
    return is_overlaid ? &lcd->overlay : &lcd->terminal;
}

void board_present(struct display *display)
{
    const struct hd44780 *lcd = hd44780_of(display);
    const uint8_t *color = lcd->settings.color;
    const struct hd_terminal *shown = shown_terminal(lcd);
    struct glass glass = glass_with_contrast(lcd->mono.glass, contrast_of(lcd));
    int light = light_of(lcd);
    if (light > 0)
        glass = glass_in_light(glass, color);
    display->screen->backlight =
        (uint8_t)(UNLIT_BRIGHTNESS + (UINT8_MAX - UNLIT_BRIGHTNESS) * light / UINT8_MAX);
    hd_module_present(shown->module, &shown->chip, &shown->marquee, lcd->rom,
                      !lcd->mono.second_phase, glass, display->screen);
}

void board_list_texts(const struct display *display, struct text_list *list)
{
    const struct hd44780 *lcd = hd44780_of(display);
    const struct hd_terminal *shown = shown_terminal(lcd);
    hd_module_list_texts(shown->module, &shown->chip, &shown->marquee, lcd->rom, list);
}

void board_describe(const struct display *display, struct setting_sink *sink)
{
    const struct hd44780 *lcd = hd44780_of(display);
    const struct hd_chip *chip = &lcd->terminal.chip;
    setting_add(sink, "Character set", "%s", hd_rom_name(lcd->rom));
    setting_add(sink, "Function", "%s, %s", chip->two_lines ? "two lines" : "one line",
                chip->tall_font ? "5x10" : "5x8");
    setting_add(sink, "Display", "%s%s%s", chip->display_on ? "on" : "off",
                chip->cursor_on ? ", cursor" : "", chip->blink_on ? ", blink" : "");
    setting_add(sink, "Address", "%s %02X%s", chip->in_cgram ? "CGRAM" : "DDRAM",
                hd_chip_address(chip, chip->counter),
                chip->counter >= HD_DDRAM_SIZE ? ", second controller" : "");
    setting_add(sink, "Shift", "%d", chip->shift);
    if (display->config.variant == BACKPACK_PLAIN)
        return;
    const struct hd_terminal *terminal = &lcd->terminal;
    const uint8_t *color = lcd->settings.color;
    setting_add(sink, "Backpack", "%s", lcd->backpack->name);
    setting_add(sink, "Text", "%dx%d%s%s", terminal->columns, terminal->rows,
                terminal->wraps ? ", wraps" : "", terminal->scrolls ? ", scrolls" : "");
    setting_add(sink, "Backlight", "%d%%, %02X%02X%02X", light_of(lcd) * 100 / UINT8_MAX, color[0],
                color[1], color[2]);
    if (terminal->marquee.period)
        setting_add(sink, "Marquee", "row %d, step %d, period %d", terminal->marquee.row,
                    terminal->marquee.step, terminal->marquee.period);
    if (lcd->backpack->contrast.high > 0)
        setting_add(sink, "Contrast", "%d", lcd->settings.contrast);
}
