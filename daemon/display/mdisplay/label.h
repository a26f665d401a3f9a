/* Spells an M Display's frame for the trace and the log. */
#pragma once

#include "daemon/display/trace.h"
#include "protocol/mdisplay/framer.h"
#include "protocol/mdisplay/table.h"

/* `command` is NULL if the frame did not parse. */
void mdisplay_label_frame(const struct md_framer *framer, const struct md_command *command,
                          char label[TRACE_COMMAND_SIZE]);
