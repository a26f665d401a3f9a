#include "daemon/link/replies.h"

#include "base/util.h"

#include <assert.h>
#include <string.h>
#include <unistd.h>

#define BATCH 256

struct reply *replies_at(struct replies *replies, size_t index)
{
    return &replies->ring[(replies->first + index) % REPLY_RING_SIZE];
}

static void remove_first(struct replies *replies)
{
    /* Starting over when empty keeps the ring's memory untouched while the host reads. */
    replies->first = --replies->count ? (replies->first + 1) % REPLY_RING_SIZE : 0;
}

static void drop_oldest_reply(struct replies *replies)
{
    size_t index = replies->written > 0; /* one that is partly written must be finished */
    while (replies_at(replies, index)->is_event)
        index++;
    for (; index > 0; index--)
        *replies_at(replies, index) = *replies_at(replies, index - 1);
    remove_first(replies);
}

static void append(struct replies *replies, const uint8_t *bytes, size_t length, bool is_event)
{
    assert(length <= REPLY_SIZE_LIMIT && replies->count < REPLY_RING_SIZE);
    struct reply *reply = replies_at(replies, replies->count++);
    reply->length = (uint8_t)length;
    reply->is_event = is_event;
    memcpy(reply->bytes, bytes, length);
}

bool replies_add(struct replies *replies, const uint8_t *bytes, size_t length)
{
    bool has_room = replies->count < REPLY_COUNT_LIMIT;
    if (!has_room)
        drop_oldest_reply(replies);
    append(replies, bytes, length, false);
    return has_room;
}

void replies_add_event(struct replies *replies, const uint8_t *bytes, size_t length)
{
    for (size_t done = 0; done < length; done += REPLY_SIZE_LIMIT)
        append(replies, bytes + done, min_size(length - done, REPLY_SIZE_LIMIT), true);
}

void replies_clear(struct replies *replies)
{
    replies->first = replies->count = replies->written = 0;
}

size_t replies_write(struct replies *replies, int fd, size_t most)
{
    size_t done = 0;
    while (replies->count > 0 && done < most) {
        uint8_t bytes[BATCH * REPLY_SIZE_LIMIT];
        size_t length = 0;
        for (size_t i = 0; i < min_size(min_size(replies->count, most - done), BATCH); i++) {
            const struct reply *reply = replies_at(replies, i);
            memcpy(bytes + length, reply->bytes, reply->length);
            length += reply->length;
        }
        ssize_t result = write(fd, bytes + replies->written, length - replies->written);
        if (result <= 0)
            break;
        replies->written += (size_t)result;
        bool is_full = replies->written < length;
        for (; replies->count > 0 && replies->written >= replies_at(replies, 0)->length; done++) {
            replies->written -= replies_at(replies, 0)->length;
            remove_first(replies);
        }
        if (is_full)
            break;
    }
    return done;
}
