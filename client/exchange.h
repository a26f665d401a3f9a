/* A command and its reply, and the touches that come meanwhile. */
#pragma once

#include "client/outbox.h"

/* The port may be NULL. */
void md_line_open(struct md_line *line, const MD_Port *port);

/* For a new connection: half a frame will not end, and no finger's Up will come. */
void md_line_start_afresh(struct md_line *line);

/* Prepares for a command, whose frame then goes to md_outbox_sink(). Returns MD_Status_Success if
 * the next reply will be that command's own. */
MD_Status md_line_begin(struct md_line *line, struct md_outbox *outbox);

/* `begun` is what md_line_begin() returned, and `delay` how long the command itself takes. */
MD_Status md_line_end(struct md_line *line, struct md_outbox *outbox, MD_Status begun,
                      uint32_t delay);

/* Draws the conclusions from how a command ended. md_line_end() calls it. */
void md_line_note_status(struct md_line *line, MD_Status status);

/* As MD_PollTouch(). */
MD_Status md_line_poll(struct md_line *line, MD_Touch *touch, uint32_t milliseconds);
