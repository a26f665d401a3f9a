#pragma once

#include "daemon/output/scanout.h"

#include <xf86drmMode.h>

/* The connector's preferred mode, or the one that the options force. A forced mode that the
 * connector does not list gets VESA CVT timings. */
bool kms_mode_choose(const drmModeConnector *connector, const struct output_options *options,
                     drmModeModeInfo *mode);

/* Microseconds from one refresh to the next. */
uint64_t kms_mode_frame_time(const drmModeModeInfo *mode);
