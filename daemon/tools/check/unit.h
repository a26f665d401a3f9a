/* The settings of mdisplayd.service, with its drop-ins. */
#pragma once

#include "daemon/tools/check/path.h"

#include <sys/types.h>

struct unit {
    char *text; /* Name=value lines, each ending in a NUL; the caller frees it */
    size_t length;
};

/* Asks systemd or, where that does not run, reads the installed files. The unit arrives zeroed. */
void unit_load(struct unit *unit);

/* The last value, or an empty one. */
const char *unit_value(const struct unit *unit, const char *name);

/* Whether `test` holds for any word of a setting that is a list. */
bool unit_lists(const struct unit *unit, const char *name,
                bool (*test)(const char *word, const void *context), const void *context);

/* What follows an option on the service's command line, or nothing. */
struct path unit_argument(const struct unit *unit, const char *option);

/* sandbox.c: what the service may do, whatever a file's permissions say. Paths are resolved.
 * systemd makes the service's own folders when it starts. */
bool sandbox_lets_write(const struct unit *unit, const char *folder);
bool sandbox_makes_folder(const struct unit *unit, const char *folder);
bool sandbox_lets_open(const struct unit *unit, dev_t character_device);
bool sandbox_lets_listen(const struct unit *unit, unsigned port);
