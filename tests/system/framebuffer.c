/* Preloaded into the daemon, this makes a plain file pass for a framebuffer that a test can
 * watch. FRAMEBUFFER_WIDTH and FRAMEBUFFER_HEIGHT give its size. */
#include <linux/fb.h>
#include <linux/kd.h>
#include <linux/vt.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <unistd.h>

static uint32_t setting(const char *name)
{
    const char *value = getenv(name);
    return value ? (uint32_t)strtoul(value, NULL, 10) : 0;
}

int ioctl(int fd, unsigned long request, ...)
{
    va_list arguments;
    va_start(arguments, request);
    void *argument = va_arg(arguments, void *);
    va_end(arguments);

    uint32_t width = setting("FRAMEBUFFER_WIDTH");
    uint32_t height = setting("FRAMEBUFFER_HEIGHT");
    switch (request) {
    case FBIOGET_FSCREENINFO:
        *(struct fb_fix_screeninfo *)argument =
            (struct fb_fix_screeninfo){.line_length = width * 4, .smem_len = width * 4 * height};
        return 0;
    case FBIOGET_VSCREENINFO:
        *(struct fb_var_screeninfo *)argument = (struct fb_var_screeninfo){
            .xres = width,
            .yres = height,
            .bits_per_pixel = 32,
            .red = {16, 8, 0},
            .green = {8, 8, 0},
            .blue = {0, 8, 0},
        };
        return 0;
    case KDSETMODE: /* this machine's own console stays as it is */
    case VT_GETSTATE:
    case VT_ACTIVATE:
        return 0;
    default:
        return (int)syscall(SYS_ioctl, fd, request, argument);
    }
}
