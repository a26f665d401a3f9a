#include "daemon/output/kms_commit.h"

#include <errno.h>
#include <xf86drm.h>

static const char *const property_names[KMS_PROPERTY_COUNT] = {
    "CRTC_ID", "MODE_ID", "ACTIVE", "FB_ID",  "CRTC_ID", "SRC_X",           "SRC_Y",    "SRC_W",
    "SRC_H",   "CRTC_X",  "CRTC_Y", "CRTC_W", "CRTC_H",  "FB_DAMAGE_CLIPS", "rotation",
};

static uint32_t owner(const struct kms_route *route, enum kms_property_index index)
{
    return index < CRTC_MODE_ID  ? route->connector
           : index < PLANE_FB_ID ? route->crtc
                                 : route->plane;
}

void kms_committer_init(struct kms_committer *committer, const struct kms_route *route)
{
    *committer = (struct kms_committer){.route = route};
    committer->atomic = route->plane && drmSetClientCap(route->fd, DRM_CLIENT_CAP_ATOMIC, 1) == 0;
    for (enum kms_property_index i = 0; committer->atomic && i < KMS_PROPERTY_COUNT; i++) {
        committer->properties[i] =
            kms_property(route->fd, owner(route, i), DRM_MODE_OBJECT_ANY, property_names[i], NULL);
        committer->atomic = committer->properties[i] != 0 || i >= PLANE_FB_DAMAGE_CLIPS;
    }
}

struct setting {
    enum kms_property_index property;
    uint64_t value;
};

static int commit(const struct kms_committer *committer, const struct setting *settings,
                  size_t count, uint32_t flags)
{
    drmModeAtomicReq *request = drmModeAtomicAlloc();
    int result = request ? 0 : -ENOMEM;
    for (size_t i = 0; i < count && result >= 0; i++) {
        enum kms_property_index index = settings[i].property;
        if (committer->properties[index])
            result = drmModeAtomicAddProperty(request, owner(committer->route, index),
                                              committer->properties[index], settings[i].value);
    }
    if (result >= 0)
        result = drmModeAtomicCommit(committer->route->fd, request, flags, NULL);
    drmModeAtomicFree(request);
    return result;
}

static int set_mode_atomic(const struct kms_committer *committer, uint32_t framebuffer)
{
    const struct kms_route *route = committer->route;
    uint64_t width = route->mode.hdisplay;
    uint64_t height = route->mode.vdisplay;
    uint32_t mode;
    int result = drmModeCreatePropertyBlob(route->fd, &route->mode, sizeof route->mode, &mode);
    if (result < 0)
        return result;
    const struct setting settings[] = {
        {CONNECTOR_CRTC_ID, route->crtc},
        {CRTC_MODE_ID, mode},
        {CRTC_ACTIVE, 1},
        {PLANE_FB_ID, framebuffer},
        {PLANE_CRTC_ID, route->crtc},
        {PLANE_SRC_X, 0},
        {PLANE_SRC_Y, 0},
        {PLANE_SRC_W, width << 16},
        {PLANE_SRC_H, height << 16},
        {PLANE_CRTC_X, 0},
        {PLANE_CRTC_Y, 0},
        {PLANE_CRTC_W, width},
        {PLANE_CRTC_H, height},
        {PLANE_ROTATION, DRM_MODE_ROTATE_0}, /* the console may have left it turned */
    };
    result = commit(committer, settings, ARRAY_LENGTH(settings), DRM_MODE_ATOMIC_ALLOW_MODESET);
    drmModeDestroyPropertyBlob(route->fd, mode);
    return result;
}

int kms_set_mode(struct kms_committer *committer, uint32_t framebuffer)
{
    struct kms_route route = *committer->route;
    if (committer->atomic) {
        int result = set_mode_atomic(committer, framebuffer);
        if (result == 0 || result == -EBUSY || result == -EACCES || result == -ENODEV)
            return result;
        committer->atomic = false;
    }
    return drmModeSetCrtc(route.fd, route.crtc, framebuffer, 0, 0, &route.connector, 1,
                          &route.mode);
}

int kms_flip(const struct kms_committer *committer, uint32_t framebuffer,
             const struct damage *damage)
{
    int fd = committer->route->fd;
    if (!committer->atomic) /* a legacy flip uploads the whole buffer, so it needs no clips */
        return drmModePageFlip(fd, committer->route->crtc, framebuffer, DRM_MODE_PAGE_FLIP_EVENT,
                               NULL);
    _Static_assert(sizeof(box_t) == sizeof(struct drm_mode_rect), "a box serves as a clip");
    int count;
    const box_t *boxes = damage_boxes(damage, &count);
    uint32_t clips = 0; /* none means the whole buffer */
    if (committer->properties[PLANE_FB_DAMAGE_CLIPS] && count > 0)
        drmModeCreatePropertyBlob(fd, boxes, (size_t)count * sizeof *boxes, &clips);
    const struct setting settings[] = {{PLANE_FB_ID, framebuffer}, {PLANE_FB_DAMAGE_CLIPS, clips}};
    int result = commit(committer, settings, ARRAY_LENGTH(settings),
                        DRM_MODE_ATOMIC_NONBLOCK | DRM_MODE_PAGE_FLIP_EVENT);
    if (clips)
        drmModeDestroyPropertyBlob(fd, clips);
    return result;
}
