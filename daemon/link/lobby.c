#include "daemon/link/lobby.h"

#include "daemon/link/tcp_socket.h"
#include "daemon/system/fd_store.h"
#include "daemon/system/log.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#define PAUSE SECOND

bool caller_may_be_host(struct caller *caller)
{
    opening_peek(&caller->opening, caller->fd);
    if (caller->opening.kind == OPENING_WEB)
        log_limited("refused a web request from %s; this port is for the host, and a browser needs "
                    "--web",
                    address_host_name(&caller->address).text);
    return caller->opening.kind != OPENING_WEB && caller->opening.kind != OPENING_EMPTY;
}

static void set_accepting(struct lobby *lobby, bool accepts)
{
    sd_event_source_set_enabled(lobby->source, accepts ? SD_EVENT_ON : SD_EVENT_OFF);
    timer_set(&lobby->pause, accepts ? NEVER : clock_now() + PAUSE);
}

static struct caller take(struct lobby *lobby, size_t index)
{
    struct seat *seat = &lobby->seats[index];
    struct caller caller = seat->caller;
    sd_event_source_disable_unref(seat->source);
    lobby->count--;
    memmove(seat, seat + 1, (lobby->count - index) * sizeof *seat);
    set_accepting(lobby, true);
    return caller;
}

/* Of the oldest such caller, or the count if there is none. */
static size_t find(const struct lobby *lobby, bool is_silent)
{
    size_t index = 0;
    while (index < lobby->count &&
           (lobby->seats[index].caller.opening.kind == OPENING_SILENT) != is_silent)
        index++;
    return index;
}

static size_t next_in_turn(const struct lobby *lobby)
{
    size_t index = find(lobby, false);
    return index < lobby->count ? index : 0;
}

struct caller lobby_take_next(struct lobby *lobby)
{
    return take(lobby, next_in_turn(lobby));
}

const struct caller *lobby_next(const struct lobby *lobby)
{
    return &lobby->seats[next_in_turn(lobby)].caller;
}

uint64_t lobby_next_heard_at(const struct lobby *lobby)
{
    return lobby->count > 0 ? opening_heard_at(&lobby_next(lobby)->opening) : NEVER;
}

static int on_caller_ready(sd_event_source *source, int fd, uint32_t events, void *context)
{
    struct lobby *lobby = context;
    size_t index = 0;
    (void)events;
    while (lobby->seats[index].source != source)
        index++;
    if (!caller_may_be_host(&lobby->seats[index].caller)) {
        take(lobby, index);
        close(fd);
    }
    lobby->link->on_input(lobby->link->context);
    return 0;
}

void lobby_add(struct lobby *lobby, const struct caller *caller)
{
    struct seat *seat = &lobby->seats[lobby->count];
    seat->caller = *caller;
    /* Its bytes stay in the socket, so only changes may wake us. */
    if (sd_event_add_io(SD_EVENT_DEFAULT, &seat->source, caller->fd, EPOLLIN | EPOLLET,
                        on_caller_ready, lobby) >= 0)
        lobby->count++;
    else
        close(caller->fd);
}

static bool is_allowed(struct lobby *lobby, const struct address *peer)
{
    if (allow_list_admits(&lobby->options->allowed, peer))
        return true;
    cause_set(&lobby->link->warning, "%s was refused, since --allow does not have it",
              address_host_name(peer).text);
    log_limited_as(&lobby->link->warning, "%s", lobby->link->warning.text);
    return false;
}

static void accept_caller(struct lobby *lobby)
{
    struct address peer = {0};
    socklen_t size = sizeof peer;
    int fd = accept4(lobby->listener, &peer.any, &size, SOCK_NONBLOCK | SOCK_CLOEXEC);
    if (fd < 0 && errno != EAGAIN) {
        log_limited("cannot accept a connection for now: %s", strerror(errno));
        set_accepting(lobby, false);
    }
    if (fd < 0)
        return;
    struct caller caller = {.fd = fd, .address = address_unmapped(&peer)};
    tcp_socket_configure(fd);
    if (is_allowed(lobby, &caller.address) && caller_may_be_host(&caller))
        lobby_add(lobby, &caller);
    else
        close(fd);
}

static int on_listener_ready(sd_event_source *source, int fd, uint32_t events, void *context)
{
    struct lobby *lobby = context;
    (void)source;
    (void)fd;
    (void)events;
    if (lobby->count < LOBBY_LIMIT)
        accept_caller(lobby);
    else
        set_accepting(lobby, false);
    lobby->link->on_input(lobby->link->context);
    return 0;
}

/* Connections that say nothing must not keep a host out. */
static void on_pause_end(struct timer *timer)
{
    struct lobby *lobby = CONTAINER_OF(timer, struct lobby, pause);
    bool is_full = lobby->count >= LOBBY_LIMIT;
    while (is_full && find(lobby, true) < lobby->count)
        close(take(lobby, find(lobby, true)).fd);
    set_accepting(lobby, true);
    lobby->link->on_input(lobby->link->context);
}

static int open_listener(struct lobby *lobby, const char *name)
{
    socklen_t size = sizeof lobby->address;
    int inherited = fd_store_take(STORED_LISTENER, name);
    if (inherited >= 0) {
        getsockname(inherited, &lobby->address.any, &size);
        return inherited;
    }
    fd_store_drop_untaken(); /* the last daemon's may have this port, on another address */
    return address_listen(&lobby->address);
}

int lobby_init(struct lobby *lobby, struct link *link, const struct tcp_options *options,
               struct cause *cause)
{
    struct address_name name = address_name(&options->address);
    lobby->link = link;
    lobby->options = options;
    lobby->address = options->address;
    lobby->listener = open_listener(lobby, name.text);
    if (lobby->listener < 0)
        return FAIL(cause, lobby->listener, "cannot listen on %s: %s; choose another port",
                    name.text, strerror(-lobby->listener));
    fd_store_keep(STORED_LISTENER, name.text, lobby->listener);
    timer_init(&lobby->pause, on_pause_end);
    int result = sd_event_add_io(SD_EVENT_DEFAULT, &lobby->source, lobby->listener, EPOLLIN,
                                 on_listener_ready, lobby);
    loop_adopt(result, lobby->source);
    return 0;
}

void lobby_finish(struct lobby *lobby)
{
    while (lobby->count > 0)
        close(take(lobby, 0).fd);
    if (lobby->listener >= 0)
        close(lobby->listener);
    fd_store_forget(STORED_LISTENER);
}
