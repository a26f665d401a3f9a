/* A TCP port with one host at a time. The next is not read until all that the last one sent has
 * run, so neither their bytes nor their replies can mix. */
#include "daemon/link/lobby.h"
#include "daemon/link/port.h"
#include "daemon/link/tcp_socket.h"
#include "daemon/system/log.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

/* For the host to show that it lives, when another wants its place. It allows for Wi-Fi's power
 * saving and a lost probe, and ends before the C library's timeout. */
#define PROBE_TIME (3 * SECOND)
/* Less, since a dead host's last packets may arrive after the next one's first. */
#define SILENCE_LIMIT (2500 * MILLISECOND)
/* At least this often, the kernel asks a host that does not read whether it has room again. */
#define WINDOW_PROBE_INTERVAL (120 * SECOND)

struct tcp {
    struct port port;
    struct phrase name;
    struct lobby lobby;
    struct timer review;
    /* The rest is about the host, while the port is open. */
    struct caller host;
    uint64_t safe_until; /* from being judged */
    bool is_probed;
    bool is_held;  /* its first bytes are unclear, and wait for more */
    bool is_spent; /* no more will be read */
};

static struct phrase host_name(const struct tcp *tcp)
{
    return address_host_name(&tcp->host.address);
}

static bool may_read(const struct tcp *tcp)
{
    const struct link *link = &tcp->port.link;
    return !tcp->is_spent && !link->host_has_left && input_wants_more(&link->input);
}

static void stop_replying(struct tcp *tcp)
{
    tcp->port.link.connected = false;
    replies_clear(&tcp->port.replies);
}

static void receive(struct tcp *tcp)
{
    struct link *link = &tcp->port.link;
    struct opening *opening = &tcp->host.opening;
    if (!may_read(tcp))
        return;
    if (!caller_may_be_host(&tcp->host)) {
        tcp->is_spent = link->host_has_left = true;
        stop_replying(tcp);
        return;
    }
    tcp->is_held = opening->kind == OPENING_UNCLEAR && clock_now() < opening_heard_at(opening);
    if (tcp->is_held)
        return;
    uint8_t *space;
    size_t room = opening_readable(opening, input_space(&link->input, &space));
    if (room == 0)
        return;
    ssize_t length = link_read(link, tcp->port.fd, space, room);
    if (length > 0) {
        input_commit(&link->input, (size_t)length);
        opening_note_read(opening, (size_t)length);
    } else if (length == 0 || errno != EAGAIN) {
        tcp->is_spent = link->host_has_left = true;
    }
}

static int on_ready(sd_event_source *source, int fd, uint32_t events, void *context)
{
    struct tcp *tcp = context;
    (void)source;
    (void)fd;
    if (events & (EPOLLHUP | EPOLLERR))
        stop_replying(tcp);
    receive(tcp);
    tcp->port.link.on_input(tcp->port.link.context);
    return 0;
}

static void admit(struct tcp *tcp, struct caller caller)
{
    tcp->host = caller;
    tcp->safe_until = clock_now() + PROBE_TIME;
    tcp->is_probed = tcp->is_held = tcp->is_spent = false;
    tcp_socket_probe(caller.fd, false);
    if (port_attach(&tcp->port, caller.fd, on_ready) < 0) {
        port_close(&tcp->port);
        return;
    }
    tcp->port.link.connected = true;
    log_limited_info("%s is connected", host_name(tcp).text);
}

static bool host_seems_dead(const struct tcp *tcp, const struct caller *next)
{
    bool may_have_rebooted =
        strcmp(address_host_name(&next->address).text, host_name(tcp).text) == 0;
    uint64_t patience = SILENCE_LIMIT;
    if (!may_have_rebooted && !tcp_socket_can_be_probed(tcp->port.fd))
        patience += WINDOW_PROBE_INTERVAL;
    return tcp_socket_silence(tcp->port.fd) >= patience;
}

/* When change_places() has something to do. */
static uint64_t change_due(struct tcp *tcp)
{
    const struct caller *next = lobby_next(&tcp->lobby);
    uint64_t wanted_at = next ? opening_heard_at(&next->opening) : NEVER;
    if (tcp->port.link.host_has_left) /* and its input is still running */
        return NEVER;
    if (tcp->port.fd < 0)
        return next ? 0 : NEVER;
    if (tcp->is_spent && tcp->port.replies.count == 0)
        return 0;
    if (wanted_at == NEVER || tcp->host.opening.kind == OPENING_SILENT)
        return wanted_at;
    return max_time(wanted_at + PROBE_TIME, tcp->safe_until);
}

/* Who has the port: the host stays unless it has left, has never spoken, or seems dead. */
static void change_places(struct tcp *tcp)
{
    struct caller *next = lobby_next(&tcp->lobby);
    int fd = tcp->port.fd;
    if (fd < 0) {
        admit(tcp, lobby_take(&tcp->lobby, next));
    } else if (tcp->is_spent) {
        log_limited_info("%s is disconnected", host_name(tcp).text);
        port_close(&tcp->port);
    } else if (tcp->host.opening.kind == OPENING_SILENT) {
        /* It may only be listening, so it waits in the lobby to get its place back. */
        tcp->host.fd = fcntl(fd, F_DUPFD_CLOEXEC, 0);
        tcp_socket_probe(fd, false);
        port_close(&tcp->port);
        if (tcp->host.fd >= 0)
            lobby_add(&tcp->lobby, &tcp->host);
    } else if (!tcp_socket_is_established(fd)) { /* it is leaving anyway */
        tcp->safe_until = clock_now() + PROBE_TIME;
    } else if (host_seems_dead(tcp, next)) {
        log_limited_info("%s does not answer, so the next host takes its place",
                         host_name(tcp).text);
        tcp_socket_abandon(fd);
    } else {
        log_limited("refused a second host, %s, since %s is still connected",
                    address_host_name(&next->address).text, host_name(tcp).text);
        close(lobby_take(&tcp->lobby, next).fd);
    }
}

static void on_review(struct timer *timer)
{
    struct tcp *tcp = CONTAINER_OF(timer, struct tcp, review);
    if (tcp->port.fd >= 0)
        receive(tcp);
    if (change_due(tcp) <= clock_now())
        change_places(tcp);
    tcp->port.link.on_input(tcp->port.link.context);
}

static void flush(struct link *link)
{
    struct tcp *tcp = CONTAINER_OF(link, struct tcp, port.link);
    struct port *port = &tcp->port;
    uint64_t release_due = NEVER;
    if (port->fd >= 0) {
        replies_write(&port->replies, port->fd, SIZE_MAX);
        bool has_callers = tcp->lobby.count > 0;
        if (has_callers != tcp->is_probed)
            tcp_socket_probe(port->fd, has_callers);
        tcp->is_probed = has_callers;
        /* Bytes or a hang-up that are left in the socket would wake us for ever. */
        uint32_t events = !may_read(tcp) ? EPOLLET : tcp->is_held ? EPOLLIN | EPOLLET : EPOLLIN;
        port_watch(port, events | (port->replies.count > 0 ? EPOLLOUT : 0));
        if (tcp->is_held && may_read(tcp))
            release_due = opening_heard_at(&tcp->host.opening);
    }
    timer_set(&tcp->review, min_time(release_due, change_due(tcp)));
}

static void finish(struct link *link)
{
    struct tcp *tcp = CONTAINER_OF(link, struct tcp, port.link);
    port_close(&tcp->port);
    lobby_finish(&tcp->lobby);
}

/* Unless the last daemon's host goes on, what is restored of its input ends here. */
static void inherit_host(struct tcp *tcp, const struct allow_list *allowed)
{
    struct caller caller = {.fd = fd_store_take(STORED_CONNECTION, tcp->name.text)};
    socklen_t size = sizeof caller.address;
    tcp->port.link.host_has_left = true;
    if (caller.fd < 0)
        return;
    bool has_peer = getpeername(caller.fd, &caller.address.any, &size) == 0;
    caller.address = address_unmapped(&caller.address);
    if (!has_peer || !allow_list_admits(allowed, &caller.address)) {
        close(caller.fd);
        fd_store_forget(STORED_CONNECTION);
        return;
    }
    if (tcp_socket_has_been_read(caller.fd)) {
        caller.opening.kind = OPENING_HOST;
        tcp->port.link.host_has_left = false;
    }
    admit(tcp, caller);
}

static void advise_on_silence(const struct link *link, bool heard_only_errors,
                              struct advice *advice)
{
    const struct tcp *tcp = CONTAINER_OF(link, struct tcp, port.link);
    (void)heard_only_errors;
    if (link->connected) {
        advice_add_cure(advice,
                        _("It is connected. Restart it, in case it draws only at power-on."));
        return;
    }
    advice_add_cure(advice, _("Have it connect to %s."), link->path);
    if (address_is_loopback(&tcp->lobby.address))
        advice_add_cure(advice,
                        _("Only programs on this machine can; for others, give \"listen\" an "
                          "address, and name them in \"allow\"."));
}

static int create(struct link **link, const struct link_options *options,
                  const struct line_settings *line, struct cause *cause)
{
    (void)line;
    struct tcp *tcp = link_allocate(sizeof *tcp, &tcp_link, NULL);
    if (!tcp)
        return FAIL_NO_MEMORY(cause);
    *link = &tcp->port.link;
    tcp->port.link.path = tcp->name.text;
    tcp->port.kind = STORED_CONNECTION;
    tcp->port.fd = -1;
    int result = lobby_init(&tcp->lobby, &tcp->port.link, &options->tcp, cause);
    if (result < 0)
        return result;
    tcp->name = phrase("tcp:%s", address_name(&tcp->lobby.address).text);
    log_info("listening on %s%s", tcp->name.text,
             address_is_local(&options->tcp.address) ? "" : ", once this machine has that address");
    timer_init(&tcp->review, on_review);
    inherit_host(tcp, &options->tcp.allowed);
    return 0;
}

const struct link_kind tcp_link = {
    .need = NEEDS_TCP_PORT,
    .is_live = true,
    .line_name = "TCP",
    .cure_for_noise = N_("It must use raw TCP, without Telnet or encryption."),
    .advise_on_silence = advise_on_silence,
    .create = create,
    .send = port_send,
    .flush = flush,
    .finish = finish,
};
