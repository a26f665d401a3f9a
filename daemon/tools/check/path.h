/* Where a path really leads. */
#pragma once

#include <limits.h>
#include <stdbool.h>

struct path {
    char text[PATH_MAX];
};

/* Absolute and without symbolic links, as far as it exists. */
struct path path_resolve(const char *path);
struct path path_parent(const char *path);

/* Of resolved paths. A folder is within itself. */
bool path_is_within(const char *path, const char *folder);
