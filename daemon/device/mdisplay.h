/* What the M Display's files share. */
#pragma once

#include "daemon/device/device.h"
#include "protocol/mdisplay/framer.h"
#include "protocol/mdisplay/parse.h"
#include "protocol/mdisplay/settings.h"
#include "render/mdisplay/renderer.h"

struct mdisplay {
    struct device device;
    struct md_renderer *renderer;
    struct md_settings settings; /* as init.txt was last read */
    struct md_mode mode;         /* differs from that only while older input is caught up on */
    struct md_mode reply_mode; /* as when the command came, which a Reset may have changed since */
    const char *unfinished;    /* the name of the command that is still drawing */
    bool booting;              /* the boot image is still being drawn */
    struct md_framer framer;
    struct md_parser parser;
    uint8_t frame[MD_FRAME_LIMIT];
};

static inline struct mdisplay *mdisplay_of(const struct device *device)
{
    return (struct mdisplay *)device;
}

/* An unfinished frame lasts unless the protocol changes. */
void mdisplay_set_mode(struct mdisplay *display, struct md_mode mode);

/* mdisplay_archive.c */
void mdisplay_archive(struct device *device, struct archive *archive);
int mdisplay_restored(struct device *device, struct cause *cause);

/* mdisplay_transcript.c. Call it before the command runs. */
void mdisplay_transcribe(struct mdisplay *display, const struct md_command *command);
