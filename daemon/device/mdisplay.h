/* What the M Display's files share. */
#pragma once

#include "daemon/device/device.h"
#include "daemon/device/touch_areas.h"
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
    struct device device;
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

static inline struct mdisplay *mdisplay_of(const struct device *device)
{
    return (struct mdisplay *)device;
}

/* mdisplay_boot.c */
void mdisplay_power_on(struct device *device);
int mdisplay_reset(struct mdisplay *display); /* -EINPROGRESS while the boot image is decoded */
int mdisplay_resume_reset(struct mdisplay *display, struct cause *cause);
/* An unfinished frame lasts unless the protocol changes. */
void mdisplay_set_mode(struct mdisplay *display, struct md_mode mode);

/* mdisplay_run.c */
int mdisplay_run(struct mdisplay *display, struct task *task, const struct md_command *command);
int mdisplay_run_line(struct device *device, struct task *task, const char *line, size_t length);
int mdisplay_resume(struct device *device, struct cause *cause);

/* mdisplay_framing.c */
size_t mdisplay_feed(struct device *device, const uint8_t *bytes, size_t length);
void mdisplay_line_error(struct device *device);
void mdisplay_end_of_input(struct device *device);
size_t mdisplay_join(struct device *device, const uint8_t *bytes, size_t length);
void mdisplay_reply(struct task *task);

/* mdisplay_touch.c */
void mdisplay_allow_touch(struct mdisplay *display, bool is_allowed);
void mdisplay_touch(struct device *device, enum touch_phase phase, int x, int y);
void mdisplay_tick(struct device *device);

/* mdisplay_archive.c */
void mdisplay_archive(struct device *device, struct archive *archive);
int mdisplay_restored(struct device *device, struct cause *cause);

/* mdisplay_transcript.c. Call it before the command runs. */
void mdisplay_transcribe(struct mdisplay *display, const struct md_command *command);
