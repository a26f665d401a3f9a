/* Puts a framebuffer on a route: by atomic commits, or the legacy calls where those fail. */
#pragma once

#include "daemon/output/kms_route.h"

enum kms_property_index {
    CONNECTOR_CRTC_ID,
    CRTC_MODE_ID,
    CRTC_ACTIVE,
    PLANE_FB_ID,
    PLANE_CRTC_ID,
    PLANE_SRC_X,
    PLANE_SRC_Y,
    PLANE_SRC_W,
    PLANE_SRC_H,
    PLANE_CRTC_X,
    PLANE_CRTC_Y,
    PLANE_CRTC_W,
    PLANE_CRTC_H,
    PLANE_FB_DAMAGE_CLIPS, /* optional from here on */
    PLANE_ROTATION,
    KMS_PROPERTY_COUNT,
};

struct kms_committer {
    const struct kms_route *route;
    bool atomic;
    uint32_t properties[KMS_PROPERTY_COUNT];
};

void kms_committer_init(struct kms_committer *committer, const struct kms_route *route);

/* Sets the mode, and returns when the framebuffer is on the panel. */
int kms_set_mode(struct kms_committer *committer, uint32_t framebuffer);

/* Returns at once; a flip event follows. */
int kms_flip(const struct kms_committer *committer, uint32_t framebuffer,
             const struct damage *damage);
