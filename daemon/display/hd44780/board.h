/* A character LCD's state, and what its backpack's commands do beyond the chip. */
#pragma once

#include "daemon/display/hd44780/settings.h"
#include "daemon/display/hd44780/utf8_watch.h"
#include "daemon/display/mono.h"
#include "protocol/bridge/parser.h"

struct bridge {
    struct bridge_parser parser;
    struct bridge_frame frame; /* the latest; zeroed until there is one */
    enum { BRIDGE_UNHEARD, BRIDGE_HEARD, BRIDGE_SILENT } contact;
};

struct hd44780 {
    struct mono mono;
    const struct backpack *backpack;
    struct hd_module module;
    enum hd_rom rom;
    struct bp_parser parser;   /* of the host's bytes */
    struct bp_command command; /* the host's latest */
    struct bridge bridge;      /* in place of those two, with --backpack bridge */
    struct utf8_watch utf8_watch;
    struct hd_terminal terminal;
    struct backpack_settings settings, saved;
    struct saved_form form;
    char form_name[32];
    bool is_lit;
    int lit_minutes; /* after which the backlight goes out, or 0 */

    uint64_t marquee_since; /* NEVER while it is off */

    struct hd_terminal overlay; /* shown in the terminal's place until DEADLINE_OVERLAY */
    bool overlay_is_splash;
    uint64_t next_lazy_save;   /* at the earliest */
    bool has_missed_state;     /* and said so */
    struct hd_cell named_size; /* the last that was too large */
    char example[96];
};

static inline struct hd44780 *hd44780_of(const struct display *display)
{
    return (struct hd44780 *)display;
}

static inline bool has_bridge(const struct display *display)
{
    return display->config.variant == BACKPACK_BRIDGE;
}

extern const struct family hd44780_family;
extern const struct family_wording hd44780_wording;

/* board.c */
void board_finish(struct display *display);
void board_power_on(struct display *display);
int board_run(struct hd44780 *lcd, const struct bp_command *command, enum origin origin,
              struct cause *cause);
void board_expire(struct display *display, enum deadline which);
void board_light(struct hd44780 *lcd, bool is_lit, int minutes);
void board_load_saved(struct hd44780 *lcd);
void board_save_lazily(struct hd44780 *lcd);
/* Brings the terminal, the parser, the line and the timers in step with the state. */
void board_follow_state(struct hd44780 *lcd);

/* input.c */
size_t hd44780_parse(struct display *display, const uint8_t *bytes, size_t length,
                     struct parsed *parsed);
void hd44780_line_error(struct display *display, struct parsed *parsed);
void hd44780_cut_off(struct display *display, const char *why, struct parsed *parsed);
size_t hd44780_join(struct display *display, const uint8_t *bytes, size_t length);
bool hd44780_starts_command(const struct display *display, uint8_t byte);
int hd44780_run(struct display *display, struct task *task);
void hd44780_spell(const struct display *display, char label[COMMAND_LABEL_SIZE]);
int hd44780_read_line(struct task *task, bool is_trial);
void hd44780_mark_all_unconfirmed(struct display *display);

/* bridge.c */
void bridge_init(struct display *display);
size_t bridge_parse(struct display *display, const uint8_t *bytes, size_t length,
                    struct parsed *parsed);
int bridge_run(struct display *display, struct task *task);
void bridge_spell(const struct display *display, char label[COMMAND_LABEL_SIZE]);
void bridge_await_frame(struct display *display); /* anew, unless none is expected */
void bridge_archive(struct display *display, struct archive *archive);
const struct own_doubt *bridge_doubt(const struct display *display);

/* archive.c */
void board_archive(struct display *display, struct archive *archive);
void board_restart(struct display *display);

/* glass.c */
void board_show_splash(struct hd44780 *lcd);
void board_show_fact(struct hd44780 *lcd, enum bp_fact fact);
void board_show_change(struct hd44780 *lcd, const struct bp_command *command);
void board_end_overlay(struct hd44780 *lcd);
void board_present(struct display *display);
void board_list_texts(const struct display *display, struct text_list *list);
void board_describe(const struct display *display, struct setting_sink *sink);

/* transcript.c and demo.c */
int hd44780_run_and_transcribe(struct hd44780 *lcd, struct cause *cause); /* the host's command */
void hd44780_write_demo(const struct display *display, FILE *script);
/* The demo's own backpack, which reaches all of any glass. */
extern const struct backpack hd44780_demo_backpack;
