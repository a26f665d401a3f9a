/* A pseudo-terminal that clients may open and close at will. Each starts without the replies of the
 * one before. The master's hang-up says that a client has gone, but it vanishes if the next one is
 * quick, so opens and closes are also counted through inotify. */
#include "daemon/link/pacer.h"
#include "daemon/link/port.h"
#include "daemon/link/pty_symlink.h"
#include "daemon/link/pty_terminal.h"
#include "daemon/system/clock.h"
#include "daemon/system/log.h"

#include <errno.h>
#include <string.h>
#include <sys/inotify.h>
#include <unistd.h>

/* A hang-up follows the last close at once. If none has come by now, the count was too low, as
 * happens when inotify merges two opens. */
#define HANG_UP_GRACE (100 * MILLISECOND)

struct pty {
    struct port port;
    const char *group;
    char slave[PTY_NAME_SIZE];
    bool published;
    bool locked;        /* in exclusive mode, which outlasts the client that set it */
    int inotify, watch; /* -1 without inotify, which leaves the hang-up to go by */
    unsigned clients;
    uint64_t emptied_at;
    struct pacer pacer;
};

static int on_ready(sd_event_source *source, int fd, uint32_t events, void *pty);

static void watch_slave(struct pty *pty)
{
    pty->watch = inotify_add_watch(pty->inotify, pty->slave, IN_OPEN | IN_CLOSE);
}

static void forget_client(struct pty *pty, bool is_vacant)
{
    link_orphan_input(&pty->port.link);
    replies_clear(&pty->port.replies);
    /* Only the slave side can flush unread replies, and our open must not count as a client. */
    inotify_rm_watch(pty->inotify, pty->watch);
    pty->locked = pty_terminal_tidy(pty->slave, is_vacant) == -EBUSY;
    watch_slave(pty);
}

static void count_open(struct pty *pty)
{
    if (pty->clients == 0 && pty->port.link.connected) {
        if (clock_now() - pty->emptied_at < HANG_UP_GRACE)
            forget_client(pty, false);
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
    if (!pty_terminal_is_hung_up(pty->port.fd)) {
        link->connected |= pty->watch < 0;
    } else if (link->connected) {
        pty_terminal_make_raw(pty->port.fd);
        forget_client(pty, true);
        /* A new client may have opened while opens were not being counted. */
        link->connected = !pty_terminal_is_hung_up(pty->port.fd);
        pty->clients = link->connected;
    }
}

/* Puts a terminal behind the link, in place of any that is there: a new one, unless `inherited` is
 * a master. */
static int open_terminal(struct pty *pty, int inherited, struct cause *cause)
{
    char slave[PTY_NAME_SIZE];
    int master = pty_terminal_open(inherited, slave, pty->group, cause);
    if (master < 0)
        return master;
    if (pty->port.fd >= 0) {
        pty_symlink_release_claim(pty->port.fd);
        port_close(&pty->port);
    }
    memcpy(pty->slave, slave, sizeof slave);
    if (port_attach(&pty->port, master, on_ready) < 0)
        return FAIL_NO_MEMORY(cause);
    watch_slave(pty);
    pty->port.link.connected = inherited >= 0 && !pty_terminal_is_hung_up(master);
    pty->clients = pty->port.link.connected;
    return pty_symlink_create(pty->port.link.path, pty->slave, master, cause);
}

static void replace_locked_terminal(struct pty *pty)
{
    const char *path = pty->port.link.path;
    struct cause cause;
    pty->locked = false;
    if (open_terminal(pty, -1, &cause) < 0)
        log_error("a client left %s in exclusive mode, and %s", path, cause.text);
    else
        log_limited("a client left %s in exclusive mode; it now leads to %s", path, pty->slave);
}

static void receive(struct pty *pty, bool saw_hang_up)
{
    struct link *link = &pty->port.link;
    for (;;) {
        uint8_t *space;
        bool may_read = saw_hang_up || !link->connected || input_wants_more(&link->input);
        size_t room = may_read ? input_space(&link->input, &space) : 0;
        ssize_t length = room > 0 ? link_read(link, pty->port.fd, space, room) : 0;
        /* Check for opens and closes between reading and using the bytes, to know who sent them. */
        review_clients(pty, saw_hang_up || (length < 0 && errno == EIO));
        if (length > 0) {
            input_commit(&link->input, (size_t)length);
            pacer_withhold(&pty->pacer, (size_t)length);
        }
        if (!link->connected)
            link_orphan_input(link);
        /* Take all that a departed client wrote now, before the next one's bytes join it. */
        if (length <= 0 || link->connected)
            break;
    }
    if (pty->locked && !link->connected && pty_terminal_is_spent(pty->port.fd))
        replace_locked_terminal(pty);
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
    struct pty *pty = CONTAINER_OF(link, struct pty, port.link);
    bool awaits_room = pacer_write_replies(&pty->pacer);
    /* A hung-up master is always "ready", so then only changes may wake us. */
    port_listen(&pty->port, !link->connected ? EPOLLET : awaits_room ? EPOLLOUT : 0);
}

static void configure(struct link *link, const struct line_settings *line)
{
    CONTAINER_OF(link, struct pty, port.link)->pacer.line = *line;
}

static void finish(struct link *link)
{
    struct pty *pty = CONTAINER_OF(link, struct pty, port.link);
    if (pty->published && !fd_store_is_handing_over())
        pty_symlink_remove(link->path, pty->slave);
    if (pty->inotify >= 0)
        close(pty->inotify);
    port_close(&pty->port);
}

static void advise_on_silence(const struct link *link, bool heard_only_errors,
                              struct advice *advice)
{
    (void)heard_only_errors;
    advice_add_cure(advice, _("Start the program that draws, and have it open %s."), link->path);
}

static int create(struct link **link, const struct link_options *options,
                  const struct line_settings *line, struct cause *cause)
{
    const char *path = options->path;
    struct pty *pty = link_allocate(sizeof *pty, &pty_link, path);
    if (!pty)
        return FAIL_NO_MEMORY(cause);
    *link = &pty->port.link;
    pty->port.kind = STORED_PTY;
    pty->port.fd = -1;
    pty->group = options->pty_group;
    pty->inotify = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);
    if (pty->inotify >= 0 &&
        sd_event_add_io(SD_EVENT_DEFAULT, NULL, pty->inotify, EPOLLIN, on_ready, pty) < 0) {
        close(pty->inotify);
        pty->inotify = -1;
    }
    pacer_init(&pty->pacer, &pty->port, line, options->pace);
    int result = open_terminal(pty, fd_store_take(STORED_PTY, path), cause);
    if (result < 0)
        return result;
    pty->published = true;
    log_info("listening on the PTY %s (%s)", path, pty->slave);
    return 0;
}

const struct link_kind pty_link = {
    .need = NEEDS_PTY,
    .is_live = true,
    .cure_for_noise = N_("A PTY has no baud rate to get wrong."),
    .advise_on_silence = advise_on_silence,
    .create = create,
    .send = port_send,
    .flush = flush,
    .configure = configure,
    .finish = finish,
};
