/* --listen: a TCP port with one host at a time. */
#include "daemon/link/connection.h"
#include "daemon/link/lobby.h"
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
    struct connection connection;
    struct lobby lobby;
    struct timer review;
    /* The rest is about the host, while the port is open. */
    struct caller host;
    uint64_t safe_until; /* from being judged */
    enum probing probing;
    bool is_held; /* its first bytes are unclear, and wait for more */
};

static struct link *link_of(struct tcp *tcp)
{
    return &tcp->connection.port.link;
}

static struct phrase host_name(const struct tcp *tcp)
{
    return address_host_name(&tcp->host.address);
}

static void receive(struct tcp *tcp)
{
    struct connection *connection = &tcp->connection;
    struct opening *opening = &tcp->host.opening;
    if (!connection_may_read(connection))
        return;
    if (!caller_may_be_host(&tcp->host)) {
        connection->is_spent = connection->port.link.host_has_left = true;
        connection_stop_replying(connection);
        return;
    }
    tcp->is_held = opening->kind == OPENING_UNCLEAR && clock_now() < opening_heard_at(opening);
    if (!tcp->is_held)
        opening_note_read(opening, connection_read(connection, opening_readable(opening)));
}

static int on_ready(sd_event_source *source, int fd, uint32_t events, void *context)
{
    struct tcp *tcp = context;
    (void)source;
    (void)fd;
    if (events & (EPOLLHUP | EPOLLERR))
        connection_stop_replying(&tcp->connection);
    receive(tcp);
    link_of(tcp)->on_input(link_of(tcp)->context);
    return 0;
}

static void admit(struct tcp *tcp, struct caller caller)
{
    tcp->host = caller;
    tcp->safe_until = clock_now() + PROBE_TIME;
    tcp->probing = PROBING_OFF;
    tcp->is_held = false;
    tcp_socket_configure(caller.fd);
    if (connection_attach(&tcp->connection, caller.fd, on_ready))
        log_limited_info("%s is connected", host_name(tcp).text);
}

static bool host_seems_dead(const struct tcp *tcp, const struct caller *next)
{
    bool may_have_rebooted =
        strcmp(address_host_name(&next->address).text, host_name(tcp).text) == 0;
    uint64_t patience = SILENCE_LIMIT;
    if (!may_have_rebooted && !tcp_socket_can_be_probed(tcp->connection.port.fd))
        patience += WINDOW_PROBE_INTERVAL;
    return tcp_socket_silence(tcp->connection.port.fd) >= patience;
}

/* When change_places() has something to do. */
static uint64_t change_due(struct tcp *tcp)
{
    const struct caller *next = lobby_next(&tcp->lobby);
    uint64_t wanted_at = next ? opening_heard_at(&next->opening) : NEVER;
    if (link_of(tcp)->host_has_left) /* and its input is still running */
        return NEVER;
    if (tcp->connection.port.fd < 0)
        return next ? 0 : NEVER;
    if (connection_is_over(&tcp->connection))
        return 0;
    if (wanted_at == NEVER || tcp->host.opening.kind == OPENING_SILENT)
        return wanted_at;
    return max_time(wanted_at + PROBE_TIME, tcp->safe_until);
}

/* Who has the port: the host stays unless it has left, has never spoken, or seems dead. */
static void change_places(struct tcp *tcp)
{
    struct caller *next = lobby_next(&tcp->lobby);
    int fd = tcp->connection.port.fd;
    if (fd < 0) {
        admit(tcp, lobby_take(&tcp->lobby, next));
    } else if (tcp->connection.is_spent) {
        log_limited_info("%s is disconnected", host_name(tcp).text);
        port_close(&tcp->connection.port);
    } else if (tcp->host.opening.kind == OPENING_SILENT) {
        /* It may only be listening, so it waits in the lobby to get its place back. */
        tcp->host.fd = fcntl(fd, F_DUPFD_CLOEXEC, 0);
        port_close(&tcp->connection.port);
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
    if (tcp->connection.port.fd >= 0)
        receive(tcp);
    if (change_due(tcp) <= clock_now())
        change_places(tcp);
    link_of(tcp)->on_input(link_of(tcp)->context);
}

/* A host that is alone gets no keepalives: uIP answers none, and would be taken for dead. */
static enum probing wanted_probing(struct tcp *tcp)
{
    const struct caller *next = lobby_next(&tcp->lobby);
    if (!next)
        return PROBING_OFF;
    return next->opening.kind == OPENING_SILENT ? PROBING_SOON : PROBING_NOW;
}

static void flush(struct link *link)
{
    struct tcp *tcp = CONTAINER_OF(link, struct tcp, connection.port.link);
    struct connection *connection = &tcp->connection;
    uint64_t release_due = NEVER;
    if (connection->port.fd >= 0) {
        if (lobby_next(&tcp->lobby))
            connection_make_way(connection);
        connection_flush(connection, tcp->is_held ? EPOLLIN | EPOLLET : EPOLLIN);
        enum probing probing = wanted_probing(tcp);
        if (probing != tcp->probing)
            tcp_socket_probe(connection->port.fd, probing);
        tcp->probing = probing;
        if (tcp->is_held && connection_may_read(connection))
            release_due = opening_heard_at(&tcp->host.opening);
    }
    timer_set(&tcp->review, min_time(release_due, change_due(tcp)));
}

static void finish(struct link *link)
{
    struct tcp *tcp = CONTAINER_OF(link, struct tcp, connection.port.link);
    port_close(&tcp->connection.port);
    lobby_finish(&tcp->lobby);
}

static void inherit_host(struct tcp *tcp, const struct allow_list *allowed)
{
    struct caller caller = {.fd = fd_store_take(STORED_CONNECTION, tcp->connection.name.text)};
    socklen_t size = sizeof caller.address;
    if (caller.fd < 0)
        return;
    bool has_peer = getpeername(caller.fd, &caller.address.any, &size) == 0;
    caller.address = address_unmapped(&caller.address);
    if (!has_peer || !allow_list_admits(allowed, &caller.address)) {
        close(caller.fd);
        fd_store_forget(STORED_CONNECTION);
        return;
    }
    if (tcp_socket_has_been_read(caller.fd))
        caller.opening.kind = OPENING_HOST;
    admit(tcp, caller);
}

static void advise_on_silence(const struct link *link, bool heard_only_errors,
                              struct advice *advice)
{
    const struct tcp *tcp = CONTAINER_OF(link, struct tcp, connection.port.link);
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
    struct tcp *tcp = link_allocate(sizeof *tcp, &listen_link, NULL);
    if (!tcp)
        return FAIL_NO_MEMORY(cause);
    *link = link_of(tcp);
    connection_init(&tcp->connection, line, options->pace);
    int result = lobby_init(&tcp->lobby, link_of(tcp), &options->tcp, cause);
    if (result < 0)
        return result;
    tcp->connection.name = phrase("tcp:%s", address_name(&tcp->lobby.address).text);
    log_info("listening on %s%s", tcp->connection.name.text,
             address_is_local(&options->tcp.address) ? "" : ", once this machine has that address");
    timer_init(&tcp->review, on_review);
    inherit_host(tcp, &options->tcp.allowed);
    return 0;
}

const struct link_kind listen_link = {
    .need = NEEDS_TCP_PORT,
    .is_live = true,
    .line_name = "TCP",
    .cure_for_noise = N_("It must use raw TCP, without Telnet or encryption."),
    .advise_on_silence = advise_on_silence,
    .create = create,
    .send = port_send,
    .flush = flush,
    .configure = connection_configure,
    .finish = finish,
};
