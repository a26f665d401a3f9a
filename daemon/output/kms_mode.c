/* Chooses a video mode, or makes one up. */
#include "daemon/output/kms_route.h"

#include <libxcvt/libxcvt.h>
#include <stdio.h>
#include <stdlib.h>

static bool make_mode(int width, int height, int refresh, drmModeModeInfo *mode)
{
    /* CVT counts columns in eights; a few spare ones go to the blanking. */
    struct libxcvt_mode_info *timing =
        libxcvt_gen_mode_info((width + 7) / 8 * 8, height, (float)refresh, false, false);
    if (!timing)
        return false;
    *mode = (drmModeModeInfo){
        .clock = (uint32_t)timing->dot_clock,
        .hdisplay = (uint16_t)width,
        .hsync_start = timing->hsync_start,
        .hsync_end = timing->hsync_end,
        .htotal = timing->htotal,
        .vdisplay = (uint16_t)height,
        .vsync_start = timing->vsync_start,
        .vsync_end = timing->vsync_end,
        .vtotal = timing->vtotal,
        .vrefresh = (uint32_t)refresh,
        .flags = DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_PVSYNC,
        .type = DRM_MODE_TYPE_USERDEF,
    };
    snprintf(mode->name, sizeof mode->name, "%dx%d", width, height);
    free(timing);
    return true;
}

bool kms_is_analog_tv(uint32_t connector_type)
{
    return connector_type == DRM_MODE_CONNECTOR_Composite ||
           connector_type == DRM_MODE_CONNECTOR_SVIDEO || connector_type == DRM_MODE_CONNECTOR_TV;
}

static bool mode_fits(const drmModeModeInfo *mode, bool may_interlace,
                      const struct output_options *options)
{
    return options->mode_width == 0 ||
           (mode->hdisplay == options->mode_width && mode->vdisplay == options->mode_height &&
            (may_interlace || !(mode->flags & DRM_MODE_FLAG_INTERLACE)) &&
            (options->mode_refresh == 0 || (int)mode->vrefresh == options->mode_refresh));
}

bool kms_mode_choose(const drmModeConnector *connector, const struct output_options *options,
                     drmModeModeInfo *mode)
{
    /* The kernel lists the preferred mode first, and marks the one from its command line. */
    const drmModeModeInfo *chosen = NULL;
    for (int i = 0; i < connector->count_modes; i++) {
        const drmModeModeInfo *listed = &connector->modes[i];
        if (mode_fits(listed, kms_is_analog_tv(connector->connector_type), options) &&
            (!chosen || (listed->type & ~chosen->type & DRM_MODE_TYPE_USERDEF)))
            chosen = listed;
    }
    if (chosen) {
        *mode = *chosen;
        return true;
    }
    return options->mode_width > 0 &&
           make_mode(options->mode_width, options->mode_height,
                     options->mode_refresh ? options->mode_refresh : 60, mode);
}

uint64_t kms_mode_frame_time(const drmModeModeInfo *mode)
{
    uint64_t time = mode->clock ? UINT64_C(1000) * mode->htotal * mode->vtotal / mode->clock : 0;
    /* SPI panels give a token clock of 1 kHz. */
    return time >= 2000 && time <= 1000000 ? time : 16667;
}
