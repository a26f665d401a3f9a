/* A physical panel's buffers, through DRM/KMS or fbdev. */
#pragma once

#include "base/cause.h"
#include "render/projector.h"

#include <errno.h>

enum output_kind { OUTPUT_AUTO, OUTPUT_DRM, OUTPUT_FBDEV, OUTPUT_NONE };
enum scanout_format { SCANOUT_ANY, SCANOUT_XRGB8888, SCANOUT_RGB565 };

struct output_options {
    enum output_kind kind;
    const char *device;
    const char *connector;
    int mode_width, mode_height, mode_refresh; /* 0 leaves it to the panel */
    enum scanout_format format;
    struct mounting mounting;
    bool has_rotation; /* or else the panel's own orientation applies */
    const char *backlight;
};

struct scanout;

struct scanout_ops {
    /* Shows a buffer, which differs from what it last showed inside `damage`. -EBUSY is worth
     * another try; after any other error the scanout is lost. */
    int (*show)(struct scanout *scanout, unsigned buffer, const struct damage *damage);
    /* Call when `event_fd` is readable. */
    int (*read_events)(struct scanout *scanout);
    /* After a hotplug event: whether this is still the scanout that the options ask for. */
    bool (*revalidate)(struct scanout *scanout, const struct output_options *options);
    void (*destroy)(struct scanout *scanout); /* restores the display */
};

struct scanout {
    const struct scanout_ops *ops;
    char name[160];
    int width, height;
    uint64_t frame_time;  /* microseconds */
    bool external;        /* a monitor, which no backlight device of this machine belongs to */
    bool shares_console;  /* the kernel draws its text in the same memory */
    int upright_rotation; /* degrees clockwise that make up for how the panel is built in */
    unsigned buffer_count;
    struct scanout_buffer buffers[2];
    int event_fd; /* -1 where showing is immediate */
    bool flip_pending;
    bool contents_lost; /* in the last `show`: some cards clear their memory on a change of mode */
};

/* -ENODEV: no such device. -ENXIO: nothing is connected. -EBUSY: another program has the display.
 * The cause includes the cure. */
int drm_scanout_open(struct scanout **scanout, const struct output_options *options,
                     struct cause *cause);
int fbdev_scanout_open(struct scanout **scanout, const struct output_options *options,
                       struct cause *cause);

/* Whether KMS failed for want of a panel, so that a plain framebuffer is worth a try. */
static inline bool output_falls_back_to_fbdev(const struct output_options *options, int kms_result)
{
    return options->kind == OUTPUT_AUTO && !options->connector &&
           (kms_result == -ENODEV || kms_result == -ENXIO);
}
