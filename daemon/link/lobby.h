/* The listening socket, and the connections that wait, unread, for their turn as the host. */
#pragma once

#include "daemon/link/link.h"
#include "daemon/link/opening.h"
#include "daemon/system/clock.h"

#define LOBBY_LIMIT 8 /* further ones wait in the kernel */

struct caller {
    int fd;
    struct address address;
    struct opening opening;
    sd_event_source *source; /* while it is in the lobby */
};

struct lobby {
    struct link *link; /* its `on_input` hears of each change */
    const struct tcp_options *options;
    struct address address; /* with the real port */
    int listener;
    sd_event_source *source;
    struct timer pause; /* in accepting */
    /* Oldest first. The spare is for a host that gives way. */
    struct caller callers[LOBBY_LIMIT + 1];
    size_t count;
};

/* The lobby arrives zeroed. Finish it after a failure too. */
int lobby_init(struct lobby *lobby, struct link *link, const struct tcp_options *options,
               struct cause *cause);
void lobby_finish(struct lobby *lobby);

/* It takes the descriptor over. */
void lobby_add(struct lobby *lobby, const struct caller *caller);

/* The next in turn is the oldest that has sent something, or else the oldest, or else NULL. */
struct caller *lobby_next(struct lobby *lobby);
struct caller lobby_take(struct lobby *lobby, struct caller *waiting);

/* Looks at what a caller has sent. False if that makes it no host. */
bool caller_may_be_host(struct caller *caller);
