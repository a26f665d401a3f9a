/* What the M Display's files share. */
#pragma once

#include "daemon/display/display.h"
#include "daemon/display/mdisplay/touch_areas.h"
#include "protocol/mdisplay/framer.h"
#include "protocol/mdisplay/parse.h"
#include "protocol/mdisplay/settings.h"
#include "render/mdisplay/renderer.h"

struct md_finger {
    bool is_down;
    int x, y;
    int16_t pressed_area;
    uint64_t quiet_until; /* no Move goes out before */
};

struct mdisplay {
    struct display display;
    struct md_renderer *renderer;
    struct md_settings settings; /* as init.txt was last read */
    struct md_mode mode;         /* differs from that only while older input is caught up on */
    struct md_mode reply_mode; /* as when the command came, which a Reset may have changed since */
    const char *unfinished;    /* the name of the command that is still drawing */
    bool booting;              /* the boot image is still being drawn */
    struct touch_areas areas;
    struct md_finger finger;
    struct md_framer framer;
    struct md_parser parser;
    uint8_t frame[MD_FRAME_LIMIT];
};

static inline struct mdisplay *mdisplay_of(const struct display *display)
{
    return (struct mdisplay *)display;
}

/* mdisplay_boot.c */
void mdisplay_power_on(struct display *display);
int mdisplay_reset(struct mdisplay *md); /* -EINPROGRESS while the boot image is decoded */
int mdisplay_resume_reset(struct mdisplay *md, struct cause *cause);
/* An unfinished frame lasts unless the protocol changes. */
void mdisplay_set_mode(struct mdisplay *md, struct md_mode mode);

/* mdisplay_run.c */
int mdisplay_run(struct mdisplay *md, struct task *task, const struct md_command *command);
int mdisplay_run_line(struct display *display, struct task *task, const char *line, size_t length);
int mdisplay_resume(struct display *display, struct cause *cause);

/* mdisplay_framing.c */
size_t mdisplay_feed(struct display *display, const uint8_t *bytes, size_t length);
void mdisplay_line_error(struct display *display);
void mdisplay_end_of_input(struct display *display);
size_t mdisplay_join(struct display *display, const uint8_t *bytes, size_t length);
void mdisplay_reply(struct task *task);

/* mdisplay_touch.c */
void mdisplay_allow_touch(struct mdisplay *md, bool is_allowed);
void mdisplay_touch(struct display *display, enum touch_phase phase, int x, int y);
void mdisplay_tick(struct display *display);

/* mdisplay_archive.c */
void mdisplay_archive(struct display *display, struct archive *archive);
int mdisplay_restored(struct display *display, struct cause *cause);

/* mdisplay_transcript.c. Call it before the command runs. */
void mdisplay_transcribe(struct mdisplay *md, const struct md_command *command);
