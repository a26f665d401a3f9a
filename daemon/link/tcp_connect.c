/* --connect: the host is behind a device server that only listens. The daemon connects to it, and
 * does so again whenever the connection ends. */
#include "daemon/link/connection.h"
#include "daemon/link/tcp_socket.h"
#include "daemon/system/log.h"
#include "daemon/system/trouble.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#define DIAL_INTERVAL SECOND
/* A server that has a client already may accept the next, and close at once. So a connection counts
 * from its first byte, or after this time. */
#define SETTLING_TIME SECOND
/* For replies to be acknowledged. The kernel would repeat them ever more seldom, for a quarter of
 * an hour, and so be late to find a server that has come back. */
#define DELIVERY_LIMIT (10 * SECOND)
/* A host that is quiet for so long was not in the middle of a command. */
#define PAUSE (100 * MILLISECOND)

struct client {
    struct connection connection;
    const struct server *server;
    sd_event_source *dialling; /* while a try is under way */
    struct trouble trouble;
    struct timer review;
    uint64_t next_dial_at;
    /* About the open connection; each may be NEVER. */
    uint64_t settles_at, pause_ends_at, delivery_due;
};

static struct link *link_of(struct client *client)
{
    return &client->connection.port.link;
}

static void note_failure(struct client *client, int error)
{
    const char *name = link_of(client)->path;
    struct trouble *trouble = &client->trouble;
    if (error == -ENXIO)
        trouble_note(trouble, _("the name in %s is unknown; correct it, or give the address"),
                     name);
    else if (error == -ECONNREFUSED || error == -ECONNRESET)
        trouble_note(trouble,
                     _("%s refuses the connection; check the port's number, and that the device "
                       "server is in TCP server mode and has no other client"),
                     name);
    else if (error == -ETIMEDOUT || error == -EHOSTUNREACH)
        trouble_note(trouble, _("%s does not answer; check its address, its supply and its cable"),
                     name);
    else if (error == -ENETUNREACH)
        trouble_note(trouble,
                     _("no network leads to %s; check the Pi's network cable and its address"),
                     name);
    else
        trouble_note(trouble, _("cannot connect to %s: %s"), name, strerror(-error));
}

static void on_lasting_trouble(struct trouble *trouble)
{
    struct link *link = link_of(CONTAINER_OF(trouble, struct client, trouble));
    link->problem = trouble->problem;
    link->on_input(link->context);
}

static void settle(struct client *client)
{
    struct link *link = link_of(client);
    if (client->settles_at == NEVER)
        return;
    log_limited_info("connected to %s", link->path);
    trouble_end(&client->trouble);
    link->problem = client->trouble.problem;
    client->settles_at = NEVER;
}

static int on_ready(sd_event_source *source, int fd, uint32_t events, void *context)
{
    struct client *client = context;
    struct connection *connection = &client->connection;
    struct link *link = link_of(client);
    (void)source;
    (void)fd;
    if (events & (EPOLLHUP | EPOLLERR))
        connection_stop_replying(connection);
    if (connection_may_read(connection) && connection_read(connection, SIZE_MAX) > 0) {
        settle(client);
        client->pause_ends_at = link->opened_midway ? clock_now() + PAUSE : NEVER;
    }
    link->on_input(link->context);
    return 0;
}

static void admit(struct client *client, int fd, bool is_inherited)
{
    struct link *link = link_of(client);
    tcp_socket_configure(fd);
    tcp_socket_probe(fd, PROBING_FOR_GOOD);
    if (!connection_attach(&client->connection, fd, on_ready))
        return;
    link->opened_midway = !is_inherited && link->input.total == 0;
    client->pause_ends_at = link->opened_midway ? clock_now() + PAUSE : NEVER;
    client->settles_at = clock_now() + SETTLING_TIME;
    client->delivery_due = NEVER;
    if (is_inherited)
        settle(client);
}

static int on_dialled(sd_event_source *source, int fd, uint32_t events, void *context)
{
    struct client *client = context;
    (void)events;
    client->dialling = sd_event_source_disable_unref(source);
    int result = dial_end(fd);
    if (result >= 0)
        admit(client, result, false);
    else
        note_failure(client, result);
    link_of(client)->on_input(link_of(client)->context);
    return 0;
}

static void dial(struct client *client)
{
    client->next_dial_at = clock_now() + DIAL_INTERVAL;
    int fd = dial_begin(client->server);
    if (fd < 0)
        note_failure(client, fd);
    else if (sd_event_add_io(SD_EVENT_DEFAULT, &client->dialling, fd, EPOLLIN, on_dialled, client) <
             0)
        close(fd);
}

static void hang_up(struct client *client)
{
    if (client->settles_at != NEVER)
        note_failure(client, -ECONNRESET);
    else
        log_limited("lost %s; the picture stays, and mdisplayd connects again when it can",
                    link_of(client)->path);
    port_close(&client->connection.port);
}

static void review_connection(struct client *client, uint64_t now)
{
    struct link *link = link_of(client);
    int fd = client->connection.port.fd;
    if (now >= client->settles_at && !client->connection.is_spent)
        settle(client);
    if (now >= client->pause_ends_at) {
        link->opened_midway = link->opened_midway && !input_is_empty(&link->input);
        client->pause_ends_at = link->opened_midway ? now + PAUSE : NEVER;
    }
    if (now >= client->delivery_due) {
        bool is_late = tcp_socket_is_repeating(fd);
        if (is_late && tcp_socket_silence(fd) >= DELIVERY_LIMIT)
            tcp_socket_abandon(fd);
        client->delivery_due = is_late ? now + SECOND : NEVER;
    }
}

static uint64_t review_due(const struct client *client)
{
    const struct connection *connection = &client->connection;
    if (connection->port.fd < 0)
        return client->dialling ? NEVER : client->next_dial_at;
    if (connection_is_over(connection))
        return 0;
    uint64_t settles_at = connection->is_spent ? NEVER : client->settles_at;
    return min_time(settles_at, min_time(client->pause_ends_at, client->delivery_due));
}

static void on_review(struct timer *timer)
{
    struct client *client = CONTAINER_OF(timer, struct client, review);
    if (client->connection.port.fd < 0)
        dial(client);
    else if (connection_is_over(&client->connection))
        hang_up(client);
    else
        review_connection(client, clock_now());
    link_of(client)->on_input(link_of(client)->context);
}

static void flush(struct link *link)
{
    struct client *client = CONTAINER_OF(link, struct client, connection.port.link);
    if (client->connection.port.fd >= 0) {
        if (link_backlog(link) > 0 && client->delivery_due == NEVER)
            client->delivery_due = clock_now() + DELIVERY_LIMIT;
        connection_make_way(&client->connection);
        connection_flush(&client->connection, EPOLLIN);
    }
    timer_set(&client->review, review_due(client));
}

static void finish(struct link *link)
{
    struct client *client = CONTAINER_OF(link, struct client, connection.port.link);
    if (client->connection.port.fd < 0)
        trouble_log(&client->trouble);
    port_close(&client->connection.port);
    if (client->dialling)
        close(sd_event_source_get_io_fd(client->dialling));
    sd_event_source_disable_unref(client->dialling);
}

static void advise_on_silence(const struct link *link, bool heard_only_errors,
                              struct advice *advice)
{
    (void)heard_only_errors;
    advice_add_cure(advice,
                    _("The Pi is connected to %s. Check the device server's wiring to the host, "
                      "and that it has the host's baud rate and parity."),
                    link->path);
    advice_add_cure(advice, _("Restart the host, in case it draws only at power-on."));
}

static int create(struct link **link, const struct link_options *options,
                  const struct line_settings *line, struct cause *cause)
{
    struct client *client = link_allocate(sizeof *client, &connect_link, NULL);
    if (!client)
        return FAIL_NO_MEMORY(cause);
    *link = link_of(client);
    client->server = &options->server;
    client->connection.name = phrase("tcp:%s", options->path);
    connection_init(&client->connection, line, options->pace);
    timer_init(&client->review, on_review);
    trouble_init(&client->trouble);
    client->trouble.on_lasting = on_lasting_trouble;
    log_info("connecting to %s", (*link)->path);
    int inherited = fd_store_take(STORED_CONNECTION, (*link)->path);
    if (inherited >= 0)
        admit(client, inherited, true);
    return 0;
}

const struct link_kind connect_link = {
    .need = NEEDS_TCP_SERVER,
    .is_live = true,
    .line_name = "TCP",
    .cure_for_noise = N_("Give the device server the host's baud rate and parity, and set it to "
                         "raw TCP, without Telnet or encryption."),
    .cause_while_closed = N_("The device server cannot be reached"),
    .advise_on_silence = advise_on_silence,
    .create = create,
    .send = port_send,
    .flush = flush,
    .configure = connection_configure,
    .finish = finish,
};
