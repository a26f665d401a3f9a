/* A Misung controller's state, and what its commands do beyond drawing. */
#pragma once

#include "daemon/display/misung/settings.h"
#include "daemon/display/mono.h"
#include "protocol/misung/text_watch.h"
#include "render/misung/renderer.h"

struct misung {
    struct mono mono;
    struct ms_model model;
    struct ms_parser parser; /* of the host's bytes */
    struct ms_text_watch text_watch;
    struct ms_renderer renderer;
    int bias;
    struct misung_settings saved;
    enum ms_touch touch;
    int touch_x, touch_y;
    uint64_t line_free_at; /* when the last touch report has gone out */
};

static inline struct misung *misung_of(const struct display *display)
{
    return (struct misung *)display;
}

int misung_init(struct misung *misung, const struct ms_model *model, struct glass glass,
                struct cause *cause);
void misung_finish(struct display *display);
void misung_power_on(struct display *display);
void misung_archive(struct display *display, struct archive *archive);
void misung_restored(struct misung *misung);
int misung_run(struct misung *misung, const struct ms_command *command, enum origin origin,
               struct cause *cause);
void misung_touch(struct display *display, enum touch_phase phase, int x, int y);

/* Blinks, and reports a movement that had to wait. */
void misung_tick(struct misung *misung);
void misung_present(struct display *display);
void misung_describe(const struct display *display, struct setting_sink *sink);
