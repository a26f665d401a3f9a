/* Wire bytes from a file or a pipe, and replies to stdout. No reply is ever dropped. */
#include "daemon/link/link.h"
#include "daemon/system/log.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct replay {
    struct link link;
    int fd;
    sd_event_source *source, *stdout_source;
    /* No more input is read while any wait, which bounds them. */
    uint8_t *replies;
    size_t capacity, length, written;
};

static void fail(struct link *link, const char *what, const char *name)
{
    if (!link->failed)
        log_error("cannot %s %s: %s", what, name, strerror(errno));
    link->ended = link->failed = true;
}

static int on_readable(sd_event_source *source, void *context)
{
    struct replay *replay = context;
    struct link *link = &replay->link;
    uint8_t *space;
    size_t room = input_space(&link->input, &space);
    ssize_t length = link_read(link, replay->fd, space, room);
    (void)source;
    if (length > 0)
        input_commit(&link->input, (size_t)length);
    else if (length == 0)
        link->ended = true;
    else if (errno != EAGAIN && errno != EINTR)
        fail(link, "read", link->path);
    link->on_input(link->context);
    return 0;
}

static int on_ready(sd_event_source *source, int fd, uint32_t events, void *context)
{
    (void)fd;
    (void)events;
    return on_readable(source, context);
}

static int on_writable(sd_event_source *source, int fd, uint32_t events, void *context)
{
    struct link *link = context;
    (void)source;
    (void)fd;
    (void)events;
    link->on_input(link->context);
    return 0;
}

static void send_reply(struct link *link, const uint8_t *bytes, size_t length)
{
    struct replay *replay = CONTAINER_OF(link, struct replay, link);
    if (replay->length + length > replay->capacity) {
        size_t capacity = 2 * (replay->capacity + length);
        uint8_t *grown = realloc(replay->replies, capacity);
        if (!grown) {
            fail(link, "write to", "stdout");
            return;
        }
        replay->replies = grown;
        replay->capacity = capacity;
    }
    memcpy(replay->replies + replay->length, bytes, length);
    replay->length += length;
}

static void flush(struct link *link)
{
    struct replay *replay = CONTAINER_OF(link, struct replay, link);
    /* stdout is shared, so it stays blocking. A pipe that is ready takes PIPE_BUF bytes at once. */
    struct pollfd ready = {STDOUT_FILENO, POLLOUT, 0};
    while (replay->written < replay->length && !link->failed && poll(&ready, 1, 0) > 0) {
        ssize_t written = write(STDOUT_FILENO, replay->replies + replay->written,
                                min_size(replay->length - replay->written, PIPE_BUF));
        if (written < 0 && errno == EAGAIN)
            break;
        if (written < 0)
            fail(link, "write to", "stdout");
        else
            replay->written += (size_t)written;
    }
    if (replay->written == replay->length || link->failed)
        replay->written = replay->length = 0;
    link->owes_replies = replay->length > 0;
    if (replay->stdout_source)
        sd_event_source_set_enabled(replay->stdout_source,
                                    link->owes_replies ? SD_EVENT_ONESHOT : SD_EVENT_OFF);
    /* A file cannot overrun, so there is no need to read ahead. */
    bool wanted = !link->ended && !link->owes_replies && input_is_empty(&link->input);
    sd_event_source_set_enabled(replay->source, wanted ? SD_EVENT_ONESHOT : SD_EVENT_OFF);
}

static void finish(struct link *link)
{
    struct replay *replay = CONTAINER_OF(link, struct replay, link);
    sd_event_source_disable_unref(replay->source);
    sd_event_source_disable_unref(replay->stdout_source);
    free(replay->replies);
    if (replay->fd >= 0)
        close(replay->fd);
}

static int create(struct link **link, const struct link_options *options,
                  const struct line_settings *line, struct cause *cause)
{
    const char *path = options->path;
    (void)line;
    struct replay *replay = link_allocate(sizeof *replay, &replay_link, path);
    if (!replay)
        return FAIL_NO_MEMORY(cause);
    *link = &replay->link;
    replay->link.connected = true;
    replay->fd = strcmp(path, "-") == 0 ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 3)
                                        : open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
    if (replay->fd < 0)
        return FAIL(cause, -ENOENT, "cannot read %s: %s", path, strerror(errno));
    int result =
        sd_event_add_io(SD_EVENT_DEFAULT, &replay->source, replay->fd, EPOLLIN, on_ready, replay);
    if (result == -EPERM) /* a regular file, which epoll refuses because it is always ready */
        result = sd_event_add_defer(SD_EVENT_DEFAULT, &replay->source, on_readable, replay);
    if (result < 0)
        return FAIL(cause, result, "cannot read %s: %s", path, strerror(-result));
    /* This fails for a file, which never has to be waited for. */
    if (sd_event_add_io(SD_EVENT_DEFAULT, &replay->stdout_source, STDOUT_FILENO, EPOLLOUT,
                        on_writable, &replay->link) >= 0)
        sd_event_source_set_enabled(replay->stdout_source, SD_EVENT_OFF);
    return sd_event_source_set_priority(replay->source, SD_EVENT_PRIORITY_IDLE);
}

const struct link_kind replay_link = {
    .create = create,
    .send = send_reply,
    .flush = flush,
    .finish = finish,
};
