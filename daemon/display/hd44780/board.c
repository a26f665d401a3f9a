#include "daemon/display/hd44780/board.h"

#include "render/hd44780/commands.h"

#include <errno.h>
#include <string.h>

#define HALF_BLINK UINT64_C(409600)
#define MINUTE (60 * SECOND)
#define FIRMWARE_VERSION 0x50

void board_load_saved(struct hd44780 *lcd)
{
    struct backpack_settings before = lcd->saved;
    lcd->saved = backpack_default_settings(lcd->backpack);
    if (backpack_saves(lcd->backpack) &&
        saved_settings_load(&lcd->mono.display, &lcd->form, &lcd->saved) &&
        !saved_settings_equal(&lcd->form, &before, &lcd->saved))
        lcd->settings = lcd->saved;
}

/* Its steps are counted from its start, so that late ones do not slow it down. */
static void time_marquee(struct hd44780 *lcd)
{
    uint64_t now = lcd->mono.display.now;
    uint64_t *due = &lcd->mono.display.deadlines[DEADLINE_MARQUEE];
    uint64_t period = (uint64_t)lcd->terminal.marquee.period * SECOND / HD_MARQUEE_TICKS_A_SECOND;
    lcd->marquee_since = period ? min_time(lcd->marquee_since, now) : NEVER;
    *due = period ? min_time(*due, now + period - (now - lcd->marquee_since) % period) : NEVER;
}

void board_follow_state(struct hd44780 *lcd)
{
    struct hd_terminal *terminal = &lcd->terminal;
    struct hd_cell size = backpack_settings_size(&lcd->settings, terminal->module);
    terminal->columns = min_int(size.column, terminal->module->columns);
    terminal->rows = min_int(size.row, terminal->module->rows);
    terminal->scrolls = lcd->settings.scrolls;
    lcd->parser.screenful =
        (size_t)min_int(size.column * size.row, hd_module_capacity(terminal->module));
    lcd->mono.display.line.baud = lcd->settings.baud;
    mono_blink(&lcd->mono, terminal->chip.display_on && terminal->chip.blink_on, HALF_BLINK);
    time_marquee(lcd);
}

void board_light(struct hd44780 *lcd, bool is_lit, int minutes)
{
    uint64_t end = lcd->mono.display.now + (uint64_t)minutes * MINUTE;
    lcd->is_lit = is_lit;
    lcd->lit_minutes = minutes;
    lcd->mono.display.deadlines[DEADLINE_BACKLIGHT] = minutes ? end : NEVER;
}

void board_power_on(struct display *display)
{
    struct hd44780 *lcd = hd44780_of(display);
    const struct backpack *backpack = lcd->backpack;
    const struct hd_module *module = &lcd->module;
    struct hd_terminal *terminal = &lcd->terminal;
    lcd->settings = lcd->saved;
    *terminal = (struct hd_terminal){.module = module,
                                     .wraps = backpack->wraps,
                                     .clips = backpack->clips,
                                     .counts_cells = backpack->counts_cells};
    hd_marquee_reset(&terminal->marquee);
    hd_terminal_start_chip(terminal);
    hd_terminal_execute(terminal, HD_DISPLAY_CONTROL | HD_DISPLAY_ON | backpack->cursor);
    hd_chip_load(&terminal->chip, lcd->saved.banks[0]);
    board_light(lcd, true, 0);
    lcd->bridge = (struct bridge){0};
    bridge_await_frame(display);
    board_follow_state(lcd);
    board_show_splash(lcd);
}

static int store(struct hd44780 *lcd, struct cause *cause)
{
    lcd->mono.display.deadlines[DEADLINE_SAVE] = NEVER;
    return saved_settings_store(&lcd->mono.display, &lcd->form, &lcd->saved, cause);
}

static void store_or_complain(struct hd44780 *lcd)
{
    struct cause cause;
    lcd->next_lazy_save = lcd->mono.display.now + MINUTE;
    if (store(lcd, &cause) < 0)
        display_complain(&lcd->mono.display, "%s", cause.text);
}

void board_finish(struct display *display)
{
    if (display->deadlines[DEADLINE_SAVE] != NEVER)
        store_or_complain(hd44780_of(display));
}

void board_save_lazily(struct hd44780 *lcd)
{
    uint64_t soon = lcd->mono.display.now + SECOND;
    if (lcd->mono.display.config.state && lcd->mono.display.deadlines[DEADLINE_SAVE] == NEVER)
        lcd->mono.display.deadlines[DEADLINE_SAVE] = max_time(soon, lcd->next_lazy_save);
}

/* Hosts fade and blink with these for years, which would wear out a memory card. */
static bool is_saved_lazily(enum bp_action action)
{
    return action == BP_BRIGHTNESS || action == BP_BRIGHTNESS_STEP || action == BP_COLOR ||
           action == BP_COLOR_STEP || action == BP_CONTRAST || action == BP_SCROLL ||
           action == BP_DEFINE_AND_CLEAR;
}

static int save(struct hd44780 *lcd, const struct bp_command *command, struct cause *cause)
{
    struct display *display = &lcd->mono.display;
    struct backpack_settings before = lcd->saved;
    int result =
        backpack_settings_change(&lcd->saved, lcd->backpack, command, &lcd->terminal, cause);
    if (result < 0 || saved_settings_equal(&lcd->form, &before, &lcd->saved))
        return result;
    if (is_saved_lazily(command->row->action)) {
        board_save_lazily(lcd);
        return 0;
    }
    if (!display->config.state && !lcd->has_missed_state)
        display_complain(display, SAVED_WITHOUT_STATE);
    lcd->has_missed_state = true;
    return store(lcd, cause);
}

/* Matrix Orbital's code for the module of this size, with a keypad where there is a choice. */
static uint8_t type_of(const struct hd_module *module)
{
    if (hd_module_is_dual(module))
        return 0x0A;
    if (module->rows == HD_MAX_ROWS)
        return module->columns <= 16 ? 0x04 : 0x09;
    if (module->columns <= 16)
        return module->columns == 8 ? 0x01 : 0x34;
    return module->columns <= 20 ? 0x08 : 0x06;
}

static void reply(struct hd44780 *lcd, enum bp_fact fact, enum origin origin)
{
    struct display *display = &lcd->mono.display;
    char text[12] = "";
    size_t length = 1;
    if (fact == BP_TYPE) {
        *text = (char)type_of(lcd->terminal.module);
    } else if (fact == BP_VERSION) {
        *text = FIRMWARE_VERSION;
    } else if (fact == BP_SERIAL_NUMBER) {
        length = sizeof lcd->settings.serial_number;
        memcpy(text, lcd->settings.serial_number, length);
    } else if (fact == BP_BAUD_RATE) {
        length = (size_t)snprintf(text, sizeof text, "%u", (unsigned)lcd->settings.baud);
    }
    display_answer(display, origin, text, length);
}

/* A size that the glass lacks still holds, since it says how long a splash screen is. */
static void resize(struct hd44780 *lcd)
{
    const struct hd_module *module = lcd->terminal.module;
    struct hd_cell size = backpack_settings_size(&lcd->settings, module);
    bool fits = size.column <= module->columns && size.row <= module->rows;
    if (lcd->backpack->restarts_on_resizing)
        hd_terminal_start_chip(&lcd->terminal);
    if (fits || (size.column == lcd->named_size.column && size.row == lcd->named_size.row))
        return;
    lcd->named_size = size;
    display_complain(
        &lcd->mono.display,
        "the host sets the size %dx%d, and the glass is only %dx%d; use --model hd44780-%dx%d",
        size.column, size.row, module->columns, module->rows, max_int(size.column, HD_MIN_COLUMNS),
        size.row > 2 ? HD_MAX_ROWS : size.row);
}

static void reboot(struct display *display, enum origin origin)
{
    display_note_reset(display, origin);
    board_power_on(display);
}

static int act(struct hd44780 *lcd, const struct bp_command *command, enum origin origin,
               struct cause *cause)
{
    struct display *display = &lcd->mono.display;
    const uint8_t *parameters = bp_parameters(command);
    int value = command->row->value;
    switch (command->row->action) {
    case BP_LIGHT:
        board_light(lcd, value, 0);
        return 0;
    case BP_TIMED_LIGHT:
        board_light(lcd, true, *parameters);
        return 0;
    case BP_BRIGHTNESS:
    case BP_COLOR:
        if (lcd->backpack->lights_on_change)
            board_light(lcd, true, 0);
        return 0;
    case BP_COLUMNS:
    case BP_ROWS:
    case BP_SIZE:
        resize(lcd);
        return 0;
    case BP_SAVE_CHARACTER: {
        struct bp_definition definition = bp_definition_in(command);
        if (definition.bank >= BACKPACK_BANK_COUNT) /* it is in no bank, so it applies at once */
            hd_chip_define(&lcd->terminal.chip, definition.number, definition.rows);
        return 0;
    }
    case BP_LOAD_BANK:
        if (*parameters >= BACKPACK_BANK_COUNT)
            return FAIL(cause, -EINVAL, "the banks are 0 to %d", BACKPACK_BANK_COUNT - 1);
        hd_chip_load(&lcd->terminal.chip, lcd->settings.banks[*parameters]);
        return 0;
    case BP_SET_SERIAL_NUMBER:
    case BP_REPLY:
        reply(lcd, (enum bp_fact)value, origin);
        return 0;
    case BP_SHOW:
        board_show_fact(lcd, (enum bp_fact)value);
        return 0;
    case BP_REBOOT:
        reboot(display, origin);
        return 0;
    case BP_REBOOT_WITH_KEY:
        if (memcmp(parameters, "\x4D\x4F\x75\x6E", 4) != 0)
            return FAIL(cause, -EINVAL, "it takes 4D 4F 75 6E");
        reboot(display, origin);
        display_answer(display, origin, "\xFE\xD4", 2);
        return 0;
    default:
        return hd_run(&lcd->terminal, lcd->rom, command, cause);
    }
}

int board_run(struct hd44780 *lcd, const struct bp_command *command, enum origin origin,
              struct cause *cause)
{
    struct cause saving_cause;
    if (lcd->overlay_is_splash)
        board_end_overlay(lcd);
    int result =
        backpack_settings_change(&lcd->settings, lcd->backpack, command, &lcd->terminal, cause);
    if (result < 0)
        return result;
    int saving = command->row->saves ? save(lcd, command, &saving_cause) : 0;
    result = act(lcd, command, origin, cause);
    board_follow_state(lcd);
    /* A script's picture is wanted at once. */
    if (lcd->settings.shows_messages && (origin == ORIGIN_HOST || origin == ORIGIN_WORKBENCH))
        board_show_change(lcd, command);
    if (result == 0 && saving < 0)
        *cause = saving_cause;
    return result < 0 ? result : saving;
}

void board_expire(struct display *display, enum deadline which)
{
    struct hd44780 *lcd = hd44780_of(display);
    if (which == DEADLINE_SAVE)
        store_or_complain(lcd);
    else if (which == DEADLINE_BACKLIGHT)
        board_light(lcd, false, 0);
    else if (which == DEADLINE_MARQUEE)
        hd_marquee_advance(&lcd->terminal);
    else if (which == DEADLINE_HEARTBEAT)
        lcd->bridge.contact = BRIDGE_SILENT;
    board_follow_state(lcd);
}
