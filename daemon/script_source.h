/* Runs --script, from a file or from a pipe that may stay silent for long. */
#pragma once

#include "daemon/pump.h"

struct script_source {
    struct pump *pump;
    const char *path;
};

/* The loop exits when the script has ended. */
int script_source_start(struct script_source *source, struct pump *pump, const char *path,
                        struct cause *cause);
