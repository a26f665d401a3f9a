#include "daemon/link/replies.h"

#include "base/util.h"

#include <assert.h>
#include <string.h>
#include <unistd.h>

#define BATCH 256

struct reply *replies_at(struct replies *replies, size_t index)
{
    return &replies->ring[(replies->first + index) % REPLY_COUNT_LIMIT];
}

static void remove_first(struct replies *replies)
{
    /* Starting over when empty keeps the ring's memory untouched while the host reads. */
    replies->first = --replies->count ? (replies->first + 1) % REPLY_COUNT_LIMIT : 0;
}

bool replies_add(struct replies *replies, const uint8_t *bytes, size_t length)
{
    assert(length <= REPLY_SIZE_LIMIT);
    bool has_room = replies->count < REPLY_COUNT_LIMIT;
    if (!has_room) {
        if (replies->written > 0) /* the oldest is partly written, so drop the one after it */
            *replies_at(replies, 1) = *replies_at(replies, 0);
        remove_first(replies);
    }
    struct reply *reply = replies_at(replies, replies->count++);
    reply->length = (uint8_t)length;
    memcpy(reply->bytes, bytes, length);
    return has_room;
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
