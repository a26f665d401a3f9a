#include "daemon/link/pty_terminal.h"

#include <errno.h>
#include <fcntl.h>
#include <grp.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

static int share_with_group(const char *slave, const char *name, struct cause *cause)
{
    const struct group *group = getgrnam(name);
    if (!group)
        return FAIL(cause, -ENOENT, "there is no group '%s' for the PTY", name);
    if (chown(slave, (uid_t)-1, group->gr_gid) < 0 || chmod(slave, 0660) < 0)
        return FAIL(cause, -EPERM, "cannot give the PTY to group %s: %s", name, strerror(errno));
    return 0;
}

int pty_terminal_open(int inherited, char slave[PTY_NAME_SIZE], const char *group,
                      struct cause *cause)
{
    int result = 0;
    int master =
        inherited >= 0 ? inherited : posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (master < 0 || grantpt(master) < 0 || unlockpt(master) < 0 ||
        ptsname_r(master, slave, PTY_NAME_SIZE) != 0)
        result = FAIL(cause, -EIO, "cannot create a PTY: %s", strerror(errno));
    else if (group)
        result = share_with_group(slave, group, cause);
    if (result < 0) {
        if (master >= 0)
            close(master);
        return result;
    }
    if (inherited < 0)
        pty_terminal_make_raw(master);
    return master;
}

static int events_now(int fd)
{
    struct pollfd state = {.fd = fd, .events = POLLIN};
    return poll(&state, 1, 0) > 0 ? state.revents : 0;
}

bool pty_terminal_is_hung_up(int master)
{
    return events_now(master) & POLLHUP;
}

bool pty_terminal_is_spent(int master)
{
    return events_now(master) == POLLHUP;
}

void pty_terminal_make_raw(int master)
{
    struct termios modes;
    if (tcgetattr(master, &modes) < 0)
        return;
    struct termios raw = modes;
    cfmakeraw(&raw);
    raw.c_iflag &= ~(tcflag_t)IXOFF;
    if (raw.c_iflag != modes.c_iflag || raw.c_oflag != modes.c_oflag ||
        raw.c_lflag != modes.c_lflag)
        tcsetattr(master, TCSANOW, &raw);
}

static bool may_hold_replies(int slave)
{
    /* poll() first brings in bytes that are still on their way. Neither it nor FIONREAD counts an
     * unfinished line in canonical mode. */
    struct termios modes;
    int waiting;
    return events_now(slave) != 0 || ioctl(slave, FIONREAD, &waiting) < 0 || waiting > 0 ||
           tcgetattr(slave, &modes) < 0 || (modes.c_lflag & ICANON);
}

int pty_terminal_tidy(const char *slave, bool unlock)
{
    int fd = open(slave, O_RDONLY | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (fd < 0)
        return -errno;
    /* A flush resets counters that poll() reads without a lock, so the next client can be told of
     * data that is not there. pyserial takes that for an unplugged device. */
    if (may_hold_replies(fd))
        tcflush(fd, TCIFLUSH);
    if (unlock)
        ioctl(fd, TIOCNXCL);
    close(fd);
    return 0;
}
