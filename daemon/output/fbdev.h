#pragma once

#include "daemon/output/scanout.h"
#include "daemon/system/hotplug.h"

#include <linux/fb.h>

struct fbdev_info {
    int fd;
    char path[64];
    struct fb_fix_screeninfo fixed;
    struct fb_var_screeninfo variable;
};

/* Opens the framebuffer that the options ask for, without changing anything on it. */
int fbdev_find(struct fbdev_info *info, const struct output_options *options, struct cause *cause);

/* Whether a framebuffer is only a KMS card's emulation, with no panel that the card lacks. */
bool fbdev_is_emulated(struct udev_device *framebuffer);
