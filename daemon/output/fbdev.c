/* The older framebuffer interface: one buffer, drawn in place. */
#include "daemon/output/fbdev.h"

#include "base/language.h"
#include "daemon/output/kms_route.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#define FRAME_TIME 16667

struct fbdev {
    struct scanout scanout;
    struct fbdev_info info;
    uint8_t *memory;
};

static bool channel_is_usable(struct fb_bitfield channel)
{
    return channel.length >= 1 && channel.length <= 8 && channel.offset + channel.length <= 32;
}

static int check_layout(const struct fbdev_info *info, struct cause *cause)
{
    const struct fb_var_screeninfo *mode = &info->variable;
    uint32_t bits = mode->bits_per_pixel;
    if ((bits != 16 && bits != 24 && bits != 32) || !channel_is_usable(mode->red) ||
        !channel_is_usable(mode->green) || !channel_is_usable(mode->blue))
        return FAIL(cause, -ENOTSUP,
                    _("%s has %u bits a pixel; set it to 16, 24 or 32 (fbset -depth)"), info->path,
                    bits);
    uint64_t pitch = info->fixed.line_length;
    if (mode->xres == 0 || mode->yres == 0 ||
        (uint64_t)(mode->xoffset + mode->xres) * bits / 8 > pitch ||
        (mode->yoffset + mode->yres) * pitch > info->fixed.smem_len)
        return FAIL(cause, -ENOTSUP, _("%s reports a picture that does not fit its memory"),
                    info->path);
    return 0;
}

static int open_path(struct fbdev_info *info, const char *path, struct cause *cause)
{
    info->fd = open(path, O_RDWR | O_CLOEXEC);
    snprintf(info->path, sizeof info->path, "%s", path);
    if (info->fd < 0 && errno == EACCES)
        return FAIL(cause, -EACCES, _("no permission to open %s; add this user to the group video"),
                    path);
    if (info->fd < 0)
        return FAIL(cause, -ENODEV, _("cannot open %s: %s"), path, strerror(errno));
    int result = ioctl(info->fd, FBIOGET_FSCREENINFO, &info->fixed) < 0 ||
                         ioctl(info->fd, FBIOGET_VSCREENINFO, &info->variable) < 0
                     ? FAIL(cause, -ENODEV, _("%s is not a framebuffer"), path)
                     : check_layout(info, cause);
    if (result < 0)
        close(info->fd);
    return result;
}

bool fbdev_is_emulated(struct udev_device *framebuffer)
{
    char folder[512];
    snprintf(folder, sizeof folder, "%s/device/drm", udev_device_get_syspath(framebuffer));
    return access(folder, F_OK) == 0;
}

int fbdev_find(struct fbdev_info *info, const struct output_options *options, struct cause *cause)
{
    if (options->device)
        return open_path(info, options->device, cause);
    int result = FAIL(cause, -ENODEV, _("there is no framebuffer device; load the panel's driver"));
    for (struct devices all = devices_of("graphics", "fb[0-9]*"); devices_next(&all);) {
        const char *path = udev_device_get_devnode(all.device);
        if (result < 0 && path && (options->kind != OUTPUT_AUTO || !fbdev_is_emulated(all.device)))
            result = open_path(info, path, cause);
    }
    return result;
}

static int show(struct scanout *scanout, unsigned buffer, const struct damage *damage)
{
    (void)scanout;
    (void)buffer;
    (void)damage;
    return 0;
}

static bool revalidate(struct scanout *scanout, const struct output_options *options)
{
    const struct fbdev_info *info = &CONTAINER_OF(scanout, struct fbdev, scanout)->info;
    struct fb_var_screeninfo now;
    struct kms_route route;
    struct cause unused;
    if (options->kind == OUTPUT_AUTO && kms_route_find(&route, options, false, &unused) == 0) {
        close(route.fd);
        return false;
    }
    return ioctl(info->fd, FBIOGET_VSCREENINFO, &now) == 0 && now.xres == info->variable.xres &&
           now.yres == info->variable.yres && now.bits_per_pixel == info->variable.bits_per_pixel;
}

static void destroy(struct scanout *scanout)
{
    struct fbdev *fbdev = CONTAINER_OF(scanout, struct fbdev, scanout);
    munmap(fbdev->memory, fbdev->info.fixed.smem_len);
    close(fbdev->info.fd);
    free(fbdev);
}

static struct scanout_buffer visible_part(const struct fbdev *fbdev)
{
    const struct fb_var_screeninfo *mode = &fbdev->info.variable;
    size_t pitch = fbdev->info.fixed.line_length;
    struct pixel_format format = {
        mode->bits_per_pixel / 8,
        {mode->red.offset, mode->red.length},
        {mode->green.offset, mode->green.length},
        {mode->blue.offset, mode->blue.length},
        channel_is_usable(mode->transp) ? ((1U << mode->transp.length) - 1) << mode->transp.offset
                                        : 0,
    };
    return (struct scanout_buffer){fbdev->memory + mode->yoffset * pitch +
                                       (size_t)mode->xoffset * format.bytes,
                                   pitch, format};
}

int fbdev_scanout_open(struct scanout **scanout, const struct output_options *options,
                       struct cause *cause)
{
    static const struct scanout_ops ops = {
        .show = show, .revalidate = revalidate, .destroy = destroy};
    struct fbdev *fbdev = calloc(1, sizeof *fbdev);
    int result = fbdev ? fbdev_find(&fbdev->info, options, cause) : FAIL_NO_MEMORY(cause);
    if (result == 0) {
        fbdev->memory =
            mmap(NULL, fbdev->info.fixed.smem_len, PROT_WRITE, MAP_SHARED, fbdev->info.fd, 0);
        if (fbdev->memory == MAP_FAILED) {
            result = FAIL(cause, -EIO, _("cannot map %s: %s"), fbdev->info.path, strerror(errno));
            close(fbdev->info.fd);
        }
    }
    if (result < 0) {
        free(fbdev);
        return result;
    }
    const struct fb_var_screeninfo *mode = &fbdev->info.variable;
    ioctl(fbdev->info.fd, FBIOBLANK, FB_BLANK_UNBLANK);
    fbdev->scanout = (struct scanout){
        .ops = &ops,
        .width = (int)mode->xres,
        .height = (int)mode->yres,
        .frame_time = FRAME_TIME,
        .shares_console = true,
        .buffer_count = 1,
        .buffers[0] = visible_part(fbdev),
        .event_fd = -1,
    };
    snprintf(fbdev->scanout.name, sizeof fbdev->scanout.name, "%s, %ux%u, %u bits, fbdev",
             fbdev->info.path, mode->xres, mode->yres, mode->bits_per_pixel);
    *scanout = &fbdev->scanout;
    return 0;
}
