/* What both TCP links do with the host's connection, whichever end made it. The next is not read
 * until all that the last one sent has run, so neither their bytes nor their replies can mix. */
#pragma once

#include "daemon/link/pacer.h"
#include "daemon/link/port.h"

struct connection {
    struct port port;
    struct phrase name; /* the link's path */
    bool is_spent;      /* no more will be read */
    bool is_paced;
    struct pacer pacer;
};

void connection_init(struct connection *connection, const struct line_settings *line,
                     bool is_paced);
void connection_configure(struct link *link, const struct line_settings *line);

/* It takes the descriptor over. False if that has failed, and it is closed. */
bool connection_attach(struct connection *connection, int fd, sd_event_io_handler_t handler);

bool connection_may_read(const struct connection *connection);

/* Reads up to `most` bytes into the link's input, and returns how many. */
size_t connection_read(struct connection *connection, size_t most);

void connection_stop_replying(struct connection *connection);

/* Call while the next host waits. If this one has closed, what it has left is no longer paced. */
void connection_make_way(struct connection *connection);

/* Writes the replies, and waits for `read_events` if there is room to read. */
void connection_flush(struct connection *connection, uint32_t read_events);

/* It has ended, its commands have run and their replies are out. */
bool connection_is_over(const struct connection *connection);
