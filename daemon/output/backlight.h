/* The panel's real backlight, in sysfs. */
#pragma once

#include "base/cause.h"

#include <stdint.h>

struct backlight {
    char path[512]; /* of its brightness file; empty if there is none */
    long maximum, before;
    int level; /* last set, or -1 */
};

/* `name` is a device's, or NULL or "auto" for any. No device is -ENODEV. */
int backlight_find(struct backlight *backlight, const char *name, struct cause *cause);

/* Scales 0 to 255 onto the device's range, where 1 stays lit. */
int backlight_set(struct backlight *backlight, uint8_t level, struct cause *cause);

/* The dimming that is left to the pixels: all of it if there is no device, or one that only
 * switches. */
uint8_t backlight_pixel_brightness(const struct backlight *backlight, uint8_t level);

/* Restores the brightness that it found. */
void backlight_release(struct backlight *backlight);
