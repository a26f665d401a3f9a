#include "daemon/link/connection.h"

#include "daemon/link/tcp_socket.h"

#include <errno.h>

void connection_init(struct connection *connection, const struct line_settings *line, bool is_paced)
{
    connection->port.link.path = connection->name.text;
    connection->port.kind = STORED_CONNECTION;
    connection->port.fd = -1;
    /* Unless the last daemon's connection goes on, what is restored of its input ends here. */
    connection->port.link.host_has_left = true;
    connection->is_paced = is_paced;
    pacer_init(&connection->pacer, &connection->port, line, false);
}

void connection_configure(struct link *link, const struct line_settings *line)
{
    CONTAINER_OF(link, struct connection, port.link)->pacer.line = *line;
}

bool connection_attach(struct connection *connection, int fd, sd_event_io_handler_t handler)
{
    struct port *port = &connection->port;
    connection->is_spent = false;
    pacer_release(&connection->pacer);
    connection->pacer.is_on = connection->is_paced;
    if (port_attach(port, fd, handler) < 0) {
        port_close(port);
        return false;
    }
    if (tcp_socket_has_been_read(fd)) /* by the last daemon */
        port->link.host_has_left = false;
    port->link.connected = true;
    return true;
}

bool connection_may_read(const struct connection *connection)
{
    const struct link *link = &connection->port.link;
    return !connection->is_spent && !link->host_has_left && input_wants_more(&link->input);
}

size_t connection_read(struct connection *connection, size_t most)
{
    struct link *link = &connection->port.link;
    uint8_t *space;
    size_t room = min_size(most, input_space(&link->input, &space));
    if (room == 0)
        return 0;
    ssize_t length = link_read(link, connection->port.fd, space, room);
    if (length <= 0) {
        if (length == 0 || errno != EAGAIN)
            connection->is_spent = link->host_has_left = true;
        return 0;
    }
    input_commit(&link->input, (size_t)length);
    pacer_withhold(&connection->pacer, (size_t)length);
    tcp_socket_acknowledge(connection->port.fd);
    return (size_t)length;
}

void connection_stop_replying(struct connection *connection)
{
    connection->port.link.connected = false;
    replies_clear(&connection->port.replies);
}

void connection_make_way(struct connection *connection)
{
    if (connection->pacer.is_on && !tcp_socket_is_established(connection->port.fd))
        pacer_release(&connection->pacer);
}

void connection_flush(struct connection *connection, uint32_t read_events)
{
    struct port *port = &connection->port;
    bool awaits_room = pacer_write_replies(&connection->pacer);
    /* Bytes or a hang-up that are left in the socket would wake us for ever. */
    uint32_t events = connection_may_read(connection) ? read_events : EPOLLET;
    port_watch(port, events | (awaits_room ? EPOLLOUT : 0));
}

bool connection_is_over(const struct connection *connection)
{
    const struct port *port = &connection->port;
    return connection->is_spent && !port->link.host_has_left && port->replies.count == 0;
}
