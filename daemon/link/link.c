#include "daemon/link/link.h"

#include "daemon/link/replies.h"
#include "daemon/system/log.h"

#include <inttypes.h>
#include <stdlib.h>
#include <unistd.h>

void *link_allocate(size_t size, const struct link_kind *kind, const char *path)
{
    struct link *link = calloc(1, size);
    if (!link || input_init(&link->input) < 0) {
        free(link);
        return NULL;
    }
    link->kind = kind;
    link->path = path;
    return link;
}

void link_send_event(struct link *link, const uint8_t *bytes, size_t length)
{
    if (link->queue)
        replies_add_event(link->queue, bytes, length);
    else
        link->kind->send(link, bytes, length);
}

size_t link_backlog(const struct link *link)
{
    return link->queue ? link->queue->count : 0;
}

void link_orphan_input(struct link *link)
{
    struct input *input = &link->input;
    if (link->journal && (input->orphaned < input_length(input) || !input->sender_gone))
        link->journal->note_orphans(link->journal);
    input_orphan_all(input);
}

ssize_t link_read(struct link *link, int fd, uint8_t *space, size_t room)
{
    return link->journal ? link->journal->read(link->journal, fd, space, room)
                         : read(fd, space, room);
}

void link_destroy(struct link *link)
{
    if (!link)
        return;
    if (link->dropped_replies > 0)
        log_info("%" PRIu64 " replies that the host did not read were dropped",
                 link->dropped_replies);
    link->kind->finish(link);
    input_finish(&link->input);
    free(link);
}
