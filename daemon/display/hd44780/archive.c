/* A character LCD's state over a restart. */
#include "daemon/display/hd44780/board.h"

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
    for (size_t i = 0; i < pending.length; i++)
        bp_parser_feed(parser, pending.bytes[i], &unused);
    parser->is_spoiled = is_spoiled && parser->pending.row;
}

static void archive_board(struct hd44780 *lcd, struct archive *archive)
{
    struct saved_form form = backpack_settings_form(lcd->backpack);
    struct hd_terminal *terminal = &lcd->terminal;
    terminal->wraps = archive_bool(archive, terminal->wraps);
    terminal->is_off_screen = archive_bool(archive, terminal->is_off_screen);
    lcd->is_lit = archive_bool(archive, lcd->is_lit);
    lcd->lit_minutes = archive_int(archive, lcd->lit_minutes, 0, UINT8_MAX);
    saved_settings_archive(&form, &lcd->settings, archive);
    saved_settings_archive(&form, &lcd->saved, archive);
    bool is_unsaved = archive_bool(archive, lcd->mono.deadlines[DEADLINE_SAVE] != NEVER);
    if (is_unsaved)
        board_save_lazily(lcd);
}

void board_archive(struct display *display, struct archive *archive)
{
    struct hd44780 *lcd = hd44780_of(display);
    hd_chip_archive(&lcd->terminal.chip, archive);
    archive_board(lcd, archive);
    if (archive_is_loading(archive))
        board_follow_state(lcd);
    archive_parser(&lcd->parser, archive);
}

void board_restored(struct hd44780 *lcd)
{
    /* The file may have been removed on purpose. It only lags while a save is due. */
    if (lcd->mono.display.options->state && lcd->mono.deadlines[DEADLINE_SAVE] == NEVER)
        board_load_saved(lcd);
    board_end_overlay(lcd);
    board_light(lcd, lcd->is_lit, lcd->lit_minutes);
    board_follow_state(lcd);
}
