/* Two dumb buffers, flipped on a KMS route. */
#include "base/language.h"
#include "daemon/output/kms_commit.h"
#include "daemon/system/fd_store.h"

#include <drm_fourcc.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>
#include <xf86drm.h>

struct drm {
    struct scanout scanout;
    struct kms_route route;
    struct kms_committer committer;
    drmModeCrtc *before;            /* what to restore */
    uint32_t inherited_framebuffer; /* on the panel until the first frame */
    bool mode_is_set, has_shown;
    struct {
        uint32_t framebuffer;
        size_t size;
    } buffers[2];
};

static struct drm *drm_of(struct scanout *scanout)
{
    return CONTAINER_OF(scanout, struct drm, scanout);
}

static int create_buffer(struct drm *drm, unsigned index)
{
    struct scanout *scanout = &drm->scanout;
    struct pixel_format format =
        drm->route.format == DRM_FORMAT_RGB565 ? format_rgb565 : format_xrgb8888;
    int fd = drm->route.fd;
    uint32_t width = (uint32_t)scanout->width;
    uint32_t height = (uint32_t)scanout->height;
    uint32_t handles[4] = {0};
    uint32_t pitches[4] = {0};
    uint32_t offsets[4] = {0};
    uint64_t size;
    uint64_t offset;
    if (drmModeCreateDumbBuffer(fd, width, height, format.bytes * 8, 0, handles, pitches, &size) <
            0 ||
        drmModeAddFB2(fd, width, height, drm->route.format, handles, pitches, offsets,
                      &drm->buffers[index].framebuffer, 0) < 0 ||
        drmModeMapDumbBuffer(fd, handles[0], &offset) < 0)
        return -errno;
    void *pixels = mmap(NULL, (size_t)size, PROT_WRITE, MAP_SHARED, fd, (off_t)offset);
    if (pixels == MAP_FAILED)
        return -errno;
    /* The mapping and the framebuffer keep the memory. A handle would keep it for as long as the
     * descriptor lasts, which is longer than this process. */
    drmModeDestroyDumbBuffer(fd, handles[0]);
    drm->buffers[index].size = (size_t)size;
    scanout->buffers[index] = (struct scanout_buffer){pixels, pitches[0], format};
    return 0;
}

/* Removing the one that is showing would turn the panel off. */
static void remove_inherited_framebuffers(struct drm *drm)
{
    drmModeRes *resources = drmModeGetResources(drm->route.fd);
    for (int i = 0; resources && i < resources->count_fbs; i++) {
        if (drm->before && resources->fbs[i] == drm->before->buffer_id)
            drm->inherited_framebuffer = resources->fbs[i];
        else
            drmModeRmFB(drm->route.fd, resources->fbs[i]);
    }
    drmModeFreeResources(resources);
}

static void name_scanout(struct drm *drm)
{
    struct scanout *scanout = &drm->scanout;
    snprintf(scanout->name, sizeof scanout->name, "%s %s, %dx%d at %.0f Hz, %s, %s",
             drm->route.card, drm->route.connector_name.text, scanout->width, scanout->height,
             1e6 / (double)scanout->frame_time,
             drm->route.format == DRM_FORMAT_RGB565 ? "RGB565" : "XRGB8888",
             drm->committer.atomic ? "atomic" : "legacy");
}

static int show(struct scanout *scanout, unsigned buffer, const struct damage *damage)
{
    struct drm *drm = drm_of(scanout);
    uint32_t framebuffer = drm->buffers[buffer].framebuffer;
    if (drm->mode_is_set) {
        int result = kms_flip(&drm->committer, framebuffer, damage);
        scanout->flip_pending = result == 0;
        if (result != -EINVAL) /* a driver that cannot flip can still set the mode again */
            return result;
    }
    int result = kms_set_mode(&drm->committer, framebuffer);
    scanout->contents_lost = !drm->mode_is_set;
    drm->mode_is_set = result == 0;
    drm->has_shown |= result == 0;
    if (result == 0 && drm->inherited_framebuffer) {
        drmModeRmFB(drm->route.fd, drm->inherited_framebuffer);
        drm->inherited_framebuffer = 0;
    }
    name_scanout(drm);
    return result;
}

/* Flips are the only events asked for. One may be the last daemon's, so none carries a pointer. */
static int read_events(struct scanout *scanout)
{
    drmEventContext no_handlers = {.version = 2};
    if (drmHandleEvent(scanout->event_fd, &no_handlers) < 0)
        return errno == EAGAIN ? 0 : -errno;
    scanout->flip_pending = false;
    return 0;
}

static bool revalidate(struct scanout *scanout, const struct output_options *options)
{
    struct drm *drm = drm_of(scanout);
    drm->mode_is_set = false; /* a monitor that was replugged needs it again */
    return kms_route_holds(&drm->route, options);
}

static void destroy(struct scanout *scanout)
{
    struct drm *drm = drm_of(scanout);
    drmModeCrtc *before = drm->before;
    /* An inherited card showed our last picture, so restore nothing. Closing brings back the
     * console. */
    if (drm->has_shown && before && before->mode_valid && !drm->route.is_inherited &&
        !fd_store_is_handing_over())
        drmModeSetCrtc(drm->route.fd, before->crtc_id, before->buffer_id, before->x, before->y,
                       &drm->route.connector, 1, &before->mode);
    drmModeFreeCrtc(before);
    for (unsigned i = 0; i < scanout->buffer_count; i++)
        if (scanout->buffers[i].pixels)
            munmap(scanout->buffers[i].pixels, drm->buffers[i].size);
    close(drm->route.fd); /* frees the buffers too */
    fd_store_forget(STORED_CARD);
    free(drm);
}

int drm_scanout_open(struct scanout **scanout, const struct output_options *options,
                     struct cause *cause)
{
    static const struct scanout_ops ops = {show, read_events, revalidate, destroy};
    struct drm *drm = calloc(1, sizeof *drm);
    int result = drm ? kms_route_find(&drm->route, options, true, cause) : FAIL_NO_MEMORY(cause);
    if (result < 0) {
        free(drm);
        return result;
    }
    drm->scanout = (struct scanout){
        .ops = &ops,
        .width = drm->route.mode.hdisplay,
        .height = drm->route.mode.vdisplay,
        .frame_time = kms_mode_frame_time(&drm->route.mode),
        .external = drm->route.external,
        .upright_rotation = drm->route.upright_rotation,
        .buffer_count = 2,
        .event_fd = drm->route.fd,
    };
    drm->before = drmModeGetCrtc(drm->route.fd, drm->route.crtc);
    if (drm->route.is_inherited)
        remove_inherited_framebuffers(drm);
    fd_store_keep(STORED_CARD, drm->route.card, drm->route.fd);
    kms_committer_init(&drm->committer, &drm->route);
    name_scanout(drm);
    for (unsigned i = 0; i < drm->scanout.buffer_count && result == 0; i++)
        result = create_buffer(drm, i);
    if (result < 0) {
        cause_set(cause, _("cannot allocate buffers for %s: %s; try a smaller --mode"),
                  drm->scanout.name, strerror(-result));
        destroy(&drm->scanout);
        return -ENOMEM;
    }
    *scanout = &drm->scanout;
    return 0;
}
