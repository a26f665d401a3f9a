/* A pseudo-terminal that clients may open and close at will. Each starts without the replies of the
 * one before. The master's hang-up says that a client has gone, but it vanishes if the next one is
 * quick, so opens and closes are also counted through inotify. */
#include "daemon/clock.h"
#include "daemon/link/port.h"
#include "daemon/link/pty_symlink.h"
#include "daemon/log.h"

#include <errno.h>
#include <fcntl.h>
#include <grp.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/inotify.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

/* A hang-up follows the last close at once. If none has come by now, the count was too low, as
 * happens when inotify merges two opens. */
#define HANG_UP_GRACE (100 * MILLISECOND)

struct pty {
    struct port port;
    char slave[32];
    bool published;
    int inotify, watch; /* -1 without inotify, which leaves the hang-up to go by */
    sd_event_source *inotify_source;
    unsigned clients;
    uint64_t emptied_at;
};

static bool is_hung_up(const struct pty *pty)
{
    struct pollfd master = {.fd = pty->port.fd};
    return poll(&master, 1, 0) > 0 && (master.revents & POLLHUP);
}

/* Leaves raw modes untouched: the next client may be setting its own at this moment. */
static void make_raw(const struct pty *pty)
{
    struct termios modes;
    if (tcgetattr(pty->port.fd, &modes) < 0)
        return;
    struct termios raw = modes;
    cfmakeraw(&raw);
    raw.c_iflag &= ~(tcflag_t)IXOFF;
    if (raw.c_iflag != modes.c_iflag || raw.c_oflag != modes.c_oflag ||
        raw.c_lflag != modes.c_lflag)
        tcsetattr(pty->port.fd, TCSANOW, &raw);
}

static void watch_slave(struct pty *pty)
{
    pty->watch = inotify_add_watch(pty->inotify, pty->slave, IN_OPEN | IN_CLOSE);
}

static bool may_hold_replies(int slave)
{
    /* poll() first brings in bytes that are still on their way. Neither it nor FIONREAD counts an
     * unfinished line in canonical mode. */
    struct pollfd input = {.fd = slave, .events = POLLIN};
    struct termios modes;
    int waiting;
    return poll(&input, 1, 0) != 0 || ioctl(slave, FIONREAD, &waiting) < 0 || waiting > 0 ||
           tcgetattr(slave, &modes) < 0 || (modes.c_lflag & ICANON);
}

static void forget_client(struct pty *pty)
{
    input_orphan_all(&pty->port.link.input);
    replies_clear(&pty->port.replies);
    /* Only the slave's side can discard what waits there, and our visit must not be counted. */
    inotify_rm_watch(pty->inotify, pty->watch);
    int slave = open(pty->slave, O_RDONLY | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (slave >= 0) {
        /* A flush resets counters that poll() reads without a lock, so the next client can be told
         * of data that is not there. pyserial takes that for an unplugged device. */
        if (may_hold_replies(slave))
            tcflush(slave, TCIFLUSH);
        close(slave);
    }
    watch_slave(pty);
}

static void count_open(struct pty *pty)
{
    if (pty->clients == 0 && pty->port.link.connected) {
        if (clock_now() - pty->emptied_at < HANG_UP_GRACE)
            forget_client(pty);
        else
            pty->clients = 1;
    }
    pty->clients++;
    pty->port.link.connected = true;
}

static bool count_clients(struct pty *pty)
{
    _Alignas(struct inotify_event) char buffer[4096];
    ssize_t length = pty->inotify >= 0 ? read(pty->inotify, buffer, sizeof buffer) : -1;
    for (ssize_t at = 0; at < length; at += (ssize_t)sizeof(struct inotify_event)) {
        uint32_t mask = ((const struct inotify_event *)(const void *)(buffer + at))->mask;
        if (mask & IN_OPEN)
            count_open(pty);
        else if ((mask & IN_CLOSE) && pty->clients > 0 && --pty->clients == 0)
            pty->emptied_at = clock_now();
    }
    return length > 0;
}

static void review_clients(struct pty *pty, bool saw_hang_up)
{
    struct link *link = &pty->port.link;
    if (!count_clients(pty) && !saw_hang_up && link->connected)
        return;
    if (!is_hung_up(pty)) {
        link->connected |= pty->watch < 0;
    } else if (link->connected) {
        make_raw(pty);
        forget_client(pty);
        link->connected = !is_hung_up(pty); /* the next one may have come while we did not count */
        pty->clients = link->connected;
    }
}

static void receive(struct pty *pty, bool saw_hang_up)
{
    struct link *link = &pty->port.link;
    for (;;) {
        uint8_t *space;
        bool may_read = saw_hang_up || !link->connected || input_wants_more(&link->input);
        size_t room = may_read ? input_space(&link->input, &space) : 0;
        ssize_t length = room > 0 ? read(pty->port.fd, space, room) : 0;
        /* Look after reading and before using the bytes, to know whose they are. */
        review_clients(pty, saw_hang_up || (length < 0 && errno == EIO));
        if (length > 0)
            input_commit(&link->input, (size_t)length);
        if (!link->connected)
            input_orphan_all(&link->input);
        /* Take all that a departed client wrote now, before the next one's bytes join it. */
        if (length <= 0 || link->connected)
            break;
    }
    link->on_input(link->context);
}

static int on_ready(sd_event_source *source, int fd, uint32_t events, void *pty)
{
    (void)source;
    (void)fd;
    receive(pty, events & EPOLLHUP);
    return 0;
}

static void flush(struct link *link)
{
    struct port *port = CONTAINER_OF(link, struct port, link);
    replies_write(&port->replies, port->fd, SIZE_MAX);
    /* A hung-up master is always "ready", so then only changes may wake us. */
    port_listen(port, !link->connected ? EPOLLET : port->replies.count > 0 ? EPOLLOUT : 0);
}

static void finish(struct link *link)
{
    struct pty *pty = CONTAINER_OF(link, struct pty, port.link);
    if (pty->published)
        pty_symlink_remove(link->path, pty->slave);
    sd_event_source_disable_unref(pty->inotify_source);
    if (pty->inotify >= 0)
        close(pty->inotify);
    port_close(&pty->port);
}

static void start_counting(struct pty *pty, sd_event *loop)
{
    pty->inotify = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);
    if (pty->inotify >= 0 &&
        sd_event_add_io(loop, &pty->inotify_source, pty->inotify, EPOLLIN, on_ready, pty) < 0) {
        close(pty->inotify);
        pty->inotify = -1;
    }
    watch_slave(pty);
}

static int share_with_group(const struct pty *pty, const char *name, struct cause *cause)
{
    const struct group *group = getgrnam(name);
    if (!group)
        return FAIL(cause, -ENOENT, "there is no group '%s' for the PTY", name);
    if (chown(pty->slave, (uid_t)-1, group->gr_gid) < 0 || chmod(pty->slave, 0660) < 0)
        return FAIL(cause, -EPERM, "cannot give the PTY to group %s: %s", name, strerror(errno));
    return 0;
}

static int open_pty(struct pty *pty, sd_event *loop, const char *group, struct cause *cause)
{
    int fd = pty->port.fd = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (fd < 0 || grantpt(fd) < 0 || unlockpt(fd) < 0 ||
        ptsname_r(fd, pty->slave, sizeof pty->slave) != 0)
        return FAIL(cause, -EIO, "cannot create a PTY: %s", strerror(errno));
    if (port_attach(&pty->port, loop, fd, on_ready) < 0)
        return FAIL_NO_MEMORY(cause);
    make_raw(pty);
    start_counting(pty, loop);
    int result = group ? share_with_group(pty, group, cause) : 0;
    return result < 0 ? result : pty_symlink_create(pty->port.link.path, pty->slave, fd, cause);
}

int pty_link_create(struct link **link, sd_event *loop, const char *path, const char *group,
                    struct cause *cause)
{
    static const struct link_ops ops = {.send = port_send, .flush = flush, .finish = finish};
    struct pty *pty = link_allocate(sizeof *pty, &ops, path);
    if (!pty)
        return FAIL_NO_MEMORY(cause);
    pty->inotify = -1;
    int result = open_pty(pty, loop, group, cause);
    if (result < 0) {
        link_destroy(&pty->port.link);
        return result;
    }
    pty->published = true;
    log_info("listening on the PTY %s (%s)", path, pty->slave);
    *link = &pty->port.link;
    return 0;
}
