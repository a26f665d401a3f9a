/* The settings of mdisplayd.service, with its drop-ins. */
#pragma once

#include "base/words.h"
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

/* The words of a setting that is a list. */
struct unit_list {
    const struct unit *unit;
    const char *name;
    size_t at;
    struct words words;
};

struct unit_list unit_list(const struct unit *unit, const char *name);
bool unit_list_next(struct unit_list *list, struct path *word);

/* What follows an option on the service's command line, or nothing. */
struct path unit_argument(const struct unit *unit, const char *option);

/* sandbox.c: what the service may do, whatever a file's permissions say. Paths are resolved.
 * systemd makes the service's own folders when it starts. */
bool sandbox_lets_write(const struct unit *unit, const char *folder);
bool sandbox_makes_folder(const struct unit *unit, const char *folder);
bool sandbox_lets_open(const struct unit *unit, dev_t device); /* a character device */
bool sandbox_lets_listen(const struct unit *unit, unsigned port);
