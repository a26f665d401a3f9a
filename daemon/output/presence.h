/* What sysfs says of the machine's panels, without opening any. */
#pragma once

#include "daemon/output/scanout.h"
#include "daemon/system/hotplug.h"

/* Whether a framebuffer is only a KMS card's emulation, with no panel that the card lacks. */
bool presence_is_emulated(struct udev_device *framebuffer);

/* Whether some panel that the options allow is known to be attached. */
bool presence_of_a_panel(const struct output_options *options);
