/* Gets back in step with a display whose replies were late or lost. */
#pragma once

#include "client/outbox.h"

/* Returns MD_Status_Success if the next reply will be the next command's. */
MD_Status md_catch_up(struct md_line *line, struct md_outbox *outbox);
