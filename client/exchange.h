/* Frames out and replies in, over an MD_Port. With no clock, time is what reads have waited. */
#pragma once

#include "client/mdisplay.h"
#include "protocol/mdisplay/encode.h"

struct md_line {
    MD_Port port;
    struct md_mode mode;
    uint32_t timeout;
    bool is_behind;    /* earlier commands' replies may still come */
    uint16_t attempts; /* at catching up */
};

struct md_outbox {
    const struct md_line *line;
    uint8_t bytes[64];
    size_t length;
    bool failed;
};

/* Prepares for a command, whose frame then goes to md_outbox_sink(). Returns MD_Status_Success if
 * the next reply will be that command's own. */
MD_Status md_line_begin(struct md_line *line, struct md_outbox *outbox);
struct md_sink md_outbox_sink(struct md_outbox *outbox);

/* `begun` is what md_line_begin() returned, and `delay` how long the command itself takes. */
MD_Status md_line_end(struct md_line *line, struct md_outbox *outbox, MD_Status begun,
                      uint32_t delay);
