/* Finds the card, connector, mode, CRTC and plane that lead to a panel. */
#pragma once

#include "daemon/output/scanout.h"

#include <xf86drmMode.h>

struct kms_route {
    int fd;
    bool is_inherited; /* from the last daemon, whose picture is still showing */
    char card[64];
    struct phrase connector_name;
    uint32_t connector, crtc;
    uint32_t plane; /* 0 if the driver does not list it */
    bool external;
    int upright_rotation;
    drmModeModeInfo mode;
    uint32_t format; /* a DRM fourcc */
};

/* Opens the first card with a fitting connector, whatever its number or driver. If another program
 * is its master, that is -EBUSY; with `need_master` false it is no obstacle. */
int kms_route_find(struct kms_route *route, const struct output_options *options, bool need_master,
                   struct cause *cause);

/* Whether the connector is still there, and still wants the same mode. */
bool kms_route_holds(const struct kms_route *route, const struct output_options *options);

/* A property's id, or 0. `value` may be NULL. */
uint32_t kms_property(int fd, uint32_t object, uint32_t type, const char *name, uint64_t *value);

/* kms_mode.c */
bool kms_is_analog_tv(uint32_t connector_type);

/* The mode that the options force, or else the kernel's command line, or else the connector's
 * preferred one. A forced mode that the connector does not list gets VESA CVT timings. */
bool kms_mode_choose(const drmModeConnector *connector, const struct output_options *options,
                     drmModeModeInfo *mode);

/* Microseconds from one refresh to the next. */
uint64_t kms_mode_frame_time(const drmModeModeInfo *mode);
