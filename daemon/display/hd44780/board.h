/* A character LCD's state, and what its backpack's commands do beyond the chip. */
#pragma once

#include "daemon/display/hd44780/settings.h"
#include "daemon/display/mono.h"

struct hd44780 {
    struct mono mono;
    const struct backpack *backpack;
    struct bp_parser parser; /* of the host's bytes */
    struct hd_terminal terminal;
    struct backpack_settings settings, saved;
    bool is_lit;
    int lit_minutes; /* after which the backlight goes out, or 0 */

    struct hd_terminal overlay; /* shown in the terminal's place until DEADLINE_OVERLAY */
    bool overlay_is_splash;
    uint64_t next_lazy_save;   /* at the earliest */
    bool has_missed_state;     /* and said so */
    struct hd_cell named_size; /* the last that was too large */
    int rows_since_move;       /* for the transcript */
    char example[96];
};

static inline struct hd44780 *hd44780_of(const struct display *display)
{
    return (struct hd44780 *)display;
}

void board_init(struct hd44780 *lcd);
void board_finish(struct display *display);
void board_power_on(struct display *display);
int board_run(struct hd44780 *lcd, const struct bp_command *command, enum origin origin,
              struct cause *cause);
void board_tick(struct hd44780 *lcd);
void board_light(struct hd44780 *lcd, bool is_lit, int minutes);
void board_load_saved(struct hd44780 *lcd);
void board_save_lazily(struct hd44780 *lcd);

/* Brings the terminal, the parser, the line and the timers in step with the state. */
void board_follow_state(struct hd44780 *lcd);

/* In backpack_archive.c. */
void board_archive(struct display *display, struct archive *archive);
void board_restored(struct hd44780 *lcd);

/* In backpack_glass.c. */
void board_show_splash(struct hd44780 *lcd);
void board_show_fact(struct hd44780 *lcd, enum bp_fact fact);
void board_show_change(struct hd44780 *lcd, const struct bp_command *command);
void board_end_overlay(struct hd44780 *lcd);
void board_present(struct display *display);
void board_describe(const struct display *display, struct setting_sink *sink);
