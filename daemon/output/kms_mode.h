#pragma once

#include "daemon/output/scanout.h"

#include <xf86drmMode.h>

bool kms_is_analog_tv(uint32_t connector_type);

/* The mode that the options force, or else the kernel's command line, or else the connector's
 * preferred one. A forced mode that the connector does not list gets VESA CVT timings. */
bool kms_mode_choose(const drmModeConnector *connector, const struct output_options *options,
                     drmModeModeInfo *mode);

/* Microseconds from one refresh to the next. */
uint64_t kms_mode_frame_time(const drmModeModeInfo *mode);
