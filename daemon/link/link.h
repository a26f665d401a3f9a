/* The way to the host: a UART, a PTY, a TCP port or a recording. */
#pragma once

#include "base/cause.h"
#include "daemon/link/allow.h"
#include "daemon/link/input.h"
#include "protocol/line.h"

#include <sys/types.h>
#include <systemd/sd-event.h>

struct link;
struct replies;
struct state_file;

struct link_ops {
    /* Queues one reply; it never blocks on a host that does not read. */
    void (*send)(struct link *link, const uint8_t *bytes, size_t length);
    /* Writes what is queued, and reads on if the input has room again. */
    void (*flush)(struct link *link);
    /* Applies once earlier replies are out. NULL where there is no line to set. */
    void (*configure)(struct link *link, const struct line_settings *line);
    void (*finish)(struct link *link);
};

struct link {
    const struct link_ops *ops;
    const char *path;
    struct input input;
    struct state_file *journal; /* of --resume, or NULL */
    struct replies *queue;      /* for the host; NULL where nothing is ever dropped */
    bool connected;
    bool opened_midway; /* the line was busy when it was first opened, and has been since */
    bool host_has_left; /* the pump clears it, once its input has run and half a frame is dropped */
    bool ended, failed; /* only a replay ends */
    bool owes_replies;  /* and must write them before it does */
    uint64_t dropped_replies;
    /* Each has its cure, and is empty while all is well. */
    struct cause problem;            /* why the port has stayed closed for a while */
    struct cause warning;            /* about a port that is open */
    void (*on_input)(void *context); /* also when the port comes, or a problem does */
    void *context;
};

struct serial_options {
    uint32_t baud; /* 0 leaves it to the display; see pump_line() */
    bool rtscts, rs485;
};

struct tcp_options {
    struct address address;
    struct allow_list allowed;
};

int serial_link_create(struct link **link, sd_event *loop, const char *path,
                       const struct serial_options *options, const struct line_settings *line,
                       struct cause *cause);
/* With a `pace`, it is as slow as that line. */
int pty_link_create(struct link **link, sd_event *loop, const char *path, const char *group,
                    const struct line_settings *pace, struct cause *cause);
int tcp_link_create(struct link **link, sd_event *loop, const struct tcp_options *options,
                    struct cause *cause);
int replay_link_create(struct link **link, sd_event *loop, const char *path, struct cause *cause);
void link_destroy(struct link *link);

/* For each kind: zeroed memory of `size` that starts with a struct link. */
void *link_allocate(size_t size, const struct link_ops *ops, const char *path);

/* As `send`, but it is never dropped. Only for a link that is connected. */
void link_send_event(struct link *link, const uint8_t *bytes, size_t length);

/* How many replies wait for the host to take them. */
size_t link_backlog(const struct link *link);

/* As read(), through the journal. */
ssize_t link_read(struct link *link, int fd, uint8_t *space, size_t room);
