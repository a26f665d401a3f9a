/* Gathers a frame's bytes, so that the port is not written one at a time. */
#pragma once

#include "client/inbox.h"

struct md_outbox {
    struct md_line *line;
    uint8_t bytes[64];
    size_t length;
    bool failed;
};

void md_outbox_init(struct md_outbox *outbox, struct md_line *line);
struct md_sink md_outbox_sink(struct md_outbox *outbox);
void md_outbox_flush(struct md_outbox *outbox);
