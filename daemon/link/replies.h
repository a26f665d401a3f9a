/* Replies that the host has not taken yet. When there are too many, the oldest go, whole.
 * Events wait among them, and are never dropped. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define REPLY_SIZE_LIMIT 15
#define REPLY_COUNT_LIMIT 16384
#define EVENT_SIZE_LIMIT (3 * REPLY_SIZE_LIMIT)
#define REPLY_RING_SIZE (REPLY_COUNT_LIMIT + EVENT_SIZE_LIMIT / REPLY_SIZE_LIMIT)

struct replies {
    struct reply {
        uint8_t length : 7;
        bool is_event : 1; /* or a part of one */
        uint8_t bytes[REPLY_SIZE_LIMIT];
    } ring[REPLY_RING_SIZE];
    size_t first, count;
    size_t written; /* bytes of the first reply that are already out */
};

/* Returns false if an older reply was dropped to make room. */
bool replies_add(struct replies *replies, const uint8_t *bytes, size_t length);

/* A full queue has room for one more, so the sender must stop when its host does not read. */
void replies_add_event(struct replies *replies, const uint8_t *bytes, size_t length);

void replies_clear(struct replies *replies);
struct reply *replies_at(struct replies *replies, size_t index); /* 0 is the oldest */

/* Writes up to `most` replies, as far as the descriptor takes them. Returns how many are out. */
size_t replies_write(struct replies *replies, int fd, size_t most);
