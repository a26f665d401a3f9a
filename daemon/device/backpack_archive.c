/* A character LCD's state over a restart. */
#include "daemon/device/backpack_board.h"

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

static void archive_board(struct hd44780 *display, struct archive *archive)
{
    struct saved_form form = backpack_settings_form(display->backpack);
    struct hd_terminal *terminal = &display->terminal;
    terminal->wraps = archive_bool(archive, terminal->wraps);
    terminal->is_off_screen = archive_bool(archive, terminal->is_off_screen);
    display->is_lit = archive_bool(archive, display->is_lit);
    display->lit_minutes = archive_int(archive, display->lit_minutes, 0, UINT8_MAX);
    saved_settings_archive(&form, &display->settings, archive);
    saved_settings_archive(&form, &display->saved, archive);
    bool is_unsaved = archive_bool(archive, display->mono.deadlines[DEADLINE_SAVE] != NEVER);
    if (is_unsaved)
        board_save_lazily(display);
}

void board_archive(struct device *device, struct archive *archive)
{
    struct hd44780 *display = hd44780_of(device);
    hd_chip_archive(&display->terminal.chip, archive);
    archive_board(display, archive);
    if (archive_is_loading(archive))
        board_follow_state(display);
    archive_parser(&display->parser, archive);
}

void board_restored(struct hd44780 *display)
{
    /* The file may have been removed on purpose. It only lags while a save is due. */
    if (display->mono.device.options->state && display->mono.deadlines[DEADLINE_SAVE] == NEVER)
        board_load_saved(display);
    board_end_overlay(display);
    board_light(display, display->is_lit, display->lit_minutes);
    board_follow_state(display);
}
