/* The settings of mdisplayd.service, with its drop-ins. */
#pragma once

#include "daemon/tools/check/path.h"

#include <stddef.h>

struct unit {
    char **lines; /* Name=value */
    size_t count;
};

/* Asks systemd or, where that does not run, reads the installed files. Without the service there
 * are no lines. */
void unit_load(struct unit *unit);
void unit_finish(struct unit *unit);

/* The last value, or an empty one. */
const char *unit_value(const struct unit *unit, const char *name);

/* Whether `test` holds for any word of a setting that is a list. */
bool unit_lists(const struct unit *unit, const char *name,
                bool (*test)(const char *word, const void *context), const void *context);

/* What follows an option on the service's command line, or nothing. */
struct path unit_argument(const struct unit *unit, const char *option);
