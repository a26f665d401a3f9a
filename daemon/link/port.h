/* What the PTY, the UART and TCP share: a descriptor in the event loop, and replies for it. */
#pragma once

#include "daemon/link/link.h"
#include "daemon/link/replies.h"
#include "daemon/system/fd_store.h"

struct port {
    struct link link;
    enum stored_kind kind;
    int fd; /* -1 when closed */
    sd_event_source *source;
    uint32_t events;
    struct replies replies;
};

int port_attach(struct port *port, int fd, sd_event_io_handler_t handler);
void port_close(struct port *port);

void port_send(struct link *link, const uint8_t *bytes, size_t length);

void port_watch(struct port *port, uint32_t events);

/* Listens for input while there is room, and for `more_events`. */
void port_listen(struct port *port, uint32_t more_events);
