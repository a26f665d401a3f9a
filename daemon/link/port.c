#include "daemon/link/port.h"

#include "daemon/system/log.h"

#include <unistd.h>

int port_attach(struct port *port, int fd, sd_event_io_handler_t handler)
{
    port->fd = fd;
    port->link.queue = &port->replies;
    port->events = EPOLLIN;
    fd_store_keep(port->kind, port->link.path, fd);
    return sd_event_add_io(SD_EVENT_DEFAULT, &port->source, fd, port->events, handler, port);
}

void port_close(struct port *port)
{
    port->source = sd_event_source_disable_unref(port->source);
    if (port->fd >= 0)
        close(port->fd);
    fd_store_forget(port->kind);
    port->fd = -1;
    port->link.connected = false;
    replies_clear(&port->replies);
}

void port_send(struct link *link, const uint8_t *bytes, size_t length)
{
    struct port *port = CONTAINER_OF(link, struct port, link);
    if (link->connected && !replies_add(&port->replies, bytes, length) &&
        link->dropped_replies++ == 0)
        log_info("the host does not read its replies; the oldest are dropped, which is harmless");
}

void port_watch(struct port *port, uint32_t events)
{
    if (port->source && events != port->events)
        sd_event_source_set_io_events(port->source, events);
    port->events = events;
}

void port_listen(struct port *port, uint32_t more_events)
{
    port_watch(port, more_events | (input_wants_more(&port->link.input) ? EPOLLIN : 0));
}
