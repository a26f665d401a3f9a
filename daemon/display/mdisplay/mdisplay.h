/* What the M Display's files share. */
#pragma once

#include "daemon/display/display.h"
#include "daemon/display/mdisplay/touch_areas.h"
#include "protocol/mdisplay/framer.h"
#include "protocol/mdisplay/parse.h"
#include "protocol/mdisplay/settings.h"
#include "render/mdisplay/renderer.h"

#define NO_MARK (-1)

/* Where the host's past is known to differ from the display's. */
struct md_past {
    bool has_lost_layer; /* the host last chose one that the start-up script lacks */
    bool may_have_missed_layer, may_have_missed_paint; /* of the burst that it was joined in */
    bool has_advised_host_power;
};

struct mdisplay {
    struct display display;
    struct md_renderer *renderer;
    struct md_settings settings; /* as init.txt was last read */
    struct md_mode mode;         /* differs from that only while older input is caught up on */
    struct md_mode reply_mode; /* as when the command came, which a Reset may have changed since */
    struct md_command unfinished; /* that is still drawing */
    bool booting;                 /* the boot image is still being drawn */
    struct md_past past;
    int32_t mark;           /* of SetMark, or NO_MARK */
    uint64_t path_identity; /* for the transcript */
    struct touch_areas areas;
    int16_t pressed_area;
    struct md_framer framer;
    struct md_parser parser;
    struct md_command command;       /* the host's latest */
    struct md_framer command_framer; /* as it found that, since a Reset may clear the other */
    uint8_t frame[MD_FRAME_LIMIT];
};

static inline struct mdisplay *mdisplay_of(const struct display *display)
{
    return (struct mdisplay *)display;
}

extern const struct family mdisplay_family;
extern const struct model mdisplay_models[];
extern const struct family_option mdisplay_options[];
extern const struct family_wording mdisplay_wording;
extern const struct card_rules mdisplay_card_rules;

/* options.c */
int mdisplay_complete_config(struct display_config *config, struct cause *cause);

/* boot.c */
void mdisplay_power_on(struct display *display);
int mdisplay_reset(struct mdisplay *md); /* -EINPROGRESS while the boot image is decoded */
int mdisplay_resume_reset(struct mdisplay *md, struct cause *cause);
/* An unfinished frame lasts unless the protocol changes. */
void mdisplay_set_mode(struct mdisplay *md, struct md_mode mode);

/* run.c */
int mdisplay_run(struct display *display, struct task *task);
int mdisplay_run_line(struct display *display, struct task *task);
int mdisplay_draw_on(struct display *display, struct task *task);
void mdisplay_mark_all_unconfirmed(struct display *display);

/* past.c. Call the first before each of the host's drawing commands. */
void mdisplay_compare_past(struct mdisplay *md, const struct md_command *command);
bool mdisplay_draws_on_a_guess(const struct mdisplay *md, const struct md_command *command);

/* framing.c */
size_t mdisplay_parse(struct display *display, const uint8_t *bytes, size_t length,
                      struct parsed *parsed);
void mdisplay_line_error(struct display *display, struct parsed *parsed);
void mdisplay_cut_off(struct display *display, const char *why, struct parsed *parsed);
size_t mdisplay_join(struct display *display, const uint8_t *bytes, size_t length);
void mdisplay_spell(const struct display *display, char label[COMMAND_LABEL_SIZE]);
void mdisplay_reply(struct display *display, int error);
struct phrase mdisplay_spell_verdict(int error);

/* touch.c */
void mdisplay_allow_touch(struct mdisplay *md, bool is_allowed);
int mdisplay_area_at(struct display *display, int x, int y, bool *has_areas);
void mdisplay_touch(struct display *display, enum touch_phase phase, int x, int y);
void mdisplay_expire(struct display *display, enum deadline which);

/* archive.c */
void mdisplay_archive(struct display *display, struct archive *archive);
int mdisplay_check_state(const struct display *display, struct cause *cause);
void mdisplay_restart(struct display *display);

/* card_rules.c. It runs a drawing command to its end. */
int mdisplay_try_command(struct card_survey *survey, const struct md_command *command,
                         struct cause *cause);

/* card_script.c */
bool mdisplay_is_script(struct card_survey *survey, const char *path);
void mdisplay_check_script(struct card_survey *survey, const char *path);

/* transcript.c and demo.c. Transcribe a command once it has succeeded. */
void mdisplay_transcribe(struct mdisplay *md, const struct md_command *command);
void mdisplay_write_demo(const struct display *display, FILE *script);
