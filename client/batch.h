/* Commands that go out before the earlier ones are answered. */
#pragma once

#include "client/outbox.h"

/* These two stand in for md_line_begin() and md_line_end(). */
MD_Status md_batch_begin_command(MD_Batch *batch, struct md_line *line, struct md_outbox *outbox);
MD_Status md_batch_end_command(MD_Batch *batch, struct md_outbox *outbox, MD_Status begun,
                               uint32_t delay);

/* Reads every reply that is still owed. */
void md_batch_settle(MD_Batch *batch, struct md_line *line);
