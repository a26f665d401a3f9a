/* Runs --script, from a file or from a pipe that may stay silent for long. */
#pragma once

#include "daemon/pump.h"

struct script_source {
    sd_event *loop;
    struct pump *pump;
    const char *path;
    sd_event_source *pipe;
};

/* The loop exits when the script has ended. */
int script_source_start(struct script_source *source, sd_event *loop, struct pump *pump,
                        const char *path, struct cause *cause);
void script_source_finish(struct script_source *source);
