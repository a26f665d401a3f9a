/* A character LCD's state over a restart. */
#include "daemon/display/hd44780/board.h"
#include "render/hd44780/chip_archive.h"

/* Its bytes are fed again, which leaves the parser in no state that a host could not. */
static void archive_parser(struct bp_parser *parser, struct archive *archive)
{
    struct bp_command pending = parser->pending;
    struct bp_command unused;
    pending.length = (size_t)archive_int(archive, (int)pending.length, 0, BP_COMMAND_LIMIT);
    archive_bytes(archive, pending.bytes, pending.length);
    bool is_spoiled = archive_bool(archive, parser->is_spoiled);
    if (!archive_is_loading(archive))
        return;
    parser->screenful = BP_SCREENFUL_LIMIT; /* the workbench may have changed the size since */
    for (size_t i = 0; i < pending.length; i++)
        bp_parser_feed(parser, pending.bytes[i], &unused);
    parser->is_spoiled = is_spoiled && parser->pending.row;
}

void board_archive(struct display *display, struct archive *archive)
{
    struct hd44780 *lcd = hd44780_of(display);
    hd_chip_archive(&lcd->terminal.chip, archive);
    struct hd_terminal *terminal = &lcd->terminal;
    terminal->wraps = archive_bool(archive, terminal->wraps);
    terminal->is_off_screen = archive_bool(archive, terminal->is_off_screen);
    lcd->is_lit = archive_bool(archive, lcd->is_lit);
    lcd->lit_minutes = archive_int(archive, lcd->lit_minutes, 0, UINT8_MAX);
    saved_settings_archive(&lcd->form, &lcd->settings, archive);
    saved_settings_archive(&lcd->form, &lcd->saved, archive);
    bool is_unsaved = archive_bool(archive, display->deadlines[DEADLINE_SAVE] != NEVER);
    if (is_unsaved)
        board_save_lazily(lcd);
    uint64_t *dark_at = &display->deadlines[DEADLINE_BACKLIGHT];
    if (archive_has_format(archive, 7)) {
        *dark_at = archive_time(archive, *dark_at);
        terminal->origin = archive_int(archive, terminal->origin, 0,
                                       terminal->counts_cells ? HD_DDRAM_SIZE - 1 : 0);
        hd_marquee_archive(&terminal->marquee, archive);
    }
    archive_parser(&lcd->parser, archive);
    if (has_bridge(display))
        bridge_archive(display, archive);
    if (archive_is_loading(archive))
        board_follow_state(lcd);
}

void board_restart(struct display *display)
{
    struct hd44780 *lcd = hd44780_of(display);
    uint64_t *deadlines = display->deadlines;
    bool is_unsaved = deadlines[DEADLINE_SAVE] != NEVER;
    deadlines[DEADLINE_SAVE] = NEVER;
    lcd->next_lazy_save = 0;
    /* The file may have been removed on purpose. It only lags while a save is due. */
    if (is_unsaved)
        board_save_lazily(lcd);
    else if (display->config.state)
        board_load_saved(lcd);
    /* The saved time may be from another boot, so the light's minutes bound it. */
    uint64_t dark_at = deadlines[DEADLINE_BACKLIGHT];
    board_light(lcd, lcd->is_lit, lcd->lit_minutes);
    deadlines[DEADLINE_BACKLIGHT] = min_time(deadlines[DEADLINE_BACKLIGHT], dark_at);
    lcd->mono.blinks_since = lcd->marquee_since = deadlines[DEADLINE_MARQUEE] = NEVER;
    board_follow_state(lcd);
    bridge_await_frame(display);
    mono_await_the_rest(&lcd->mono, lcd->parser.pending.length > 0);
}
