#include "daemon/output/console.h"

#include "base/language.h"
#include "daemon/system/fd_store.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/kd.h>
#include <linux/vt.h>
#include <poll.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

/* systemd puts a terminal in text mode whenever it starts a getty there. No getty comes to this
 * one, which is beyond logind's six and the function keys' twelve. */
#define OWN_TERMINAL 13
#define SWITCH_PATIENCE 1000 /* milliseconds; the kernel needs a few */

static int open_foreground(void)
{
    return open("/dev/tty0", O_WRONLY | O_CLOEXEC | O_NOCTTY);
}

/* VT_WAITACTIVE would wait for ever if the terminal's owner does not let go. */
static void switch_to_own_terminal(int fd)
{
    struct pollfd change = {open("/sys/class/tty/tty0/active", O_RDONLY | O_CLOEXEC), POLLPRI, 0};
    struct vt_mode mode;
    char name[16];
    if (change.fd < 0)
        return;
    /* The kernel does not leave a terminal in graphics mode that has no owner to ask. */
    if (ioctl(fd, VT_GETMODE, &mode) == 0 && mode.mode == VT_AUTO)
        ioctl(fd, KDSETMODE, KD_TEXT);
    if (read(change.fd, name, sizeof name) > 0 && ioctl(fd, VT_ACTIVATE, OWN_TERMINAL) == 0)
        poll(&change, 1, SWITCH_PATIENCE);
    close(change.fd);
}

int console_silence(struct console *console, struct cause *cause)
{
    int fd = open_foreground();
    struct vt_stat state = {0};
    int previous = fd >= 0 && ioctl(fd, VT_GETSTATE, &state) == 0 ? state.v_active : 0;
    if (previous > 0 && previous != OWN_TERMINAL) {
        switch_to_own_terminal(fd);
        close(fd);
        fd = open_foreground();
    }
    if (fd >= 0 && ioctl(fd, KDSETMODE, KD_GRAPHICS) == 0) {
        *console = (struct console){true, fd, previous == OWN_TERMINAL ? 1 : previous};
        return 0;
    }
    int error = errno;
    if (fd >= 0)
        close(fd);
    return FAIL(cause, -error,
                _("cannot put /dev/tty0 in graphics mode (%s), so the console may show through; "
                  "that needs CAP_SYS_TTY_CONFIG"),
                strerror(error));
}

void console_release(struct console *console)
{
    if (!console->is_silenced)
        return;
    if (!fd_store_is_handing_over()) {
        ioctl(console->fd, KDSETMODE, KD_TEXT);
        ioctl(console->fd, VT_ACTIVATE, console->previous_terminal);
    }
    close(console->fd);
    console->is_silenced = false;
}
