#include "daemon/tools/check/path.h"

#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct path path_resolve(const char *path)
{
    struct path start;
    struct path real;
    struct path whole;
    snprintf(start.text, sizeof start.text, "%s%s", *path == '/' ? "/." : "./", path);
    const struct path given = start;
    while (!realpath(start.text, real.text)) {
        char *slash = strrchr(start.text, '/');
        if (!slash)
            return given;
        *slash = '\0';
    }
    const char *rest = given.text + strlen(start.text);
    bool is_root = strcmp(real.text, "/") == 0;
    snprintf(whole.text, sizeof whole.text, "%s%s", is_root && *rest ? "" : real.text, rest);
    return whole;
}

struct path path_parent(const char *path)
{
    struct path copy;
    struct path parent;
    snprintf(copy.text, sizeof copy.text, "%s", path);
    snprintf(parent.text, sizeof parent.text, "%s", dirname(copy.text));
    return parent;
}

bool path_is_within(const char *path, const char *folder)
{
    size_t length = strcmp(folder, "/") == 0 ? 0 : strlen(folder);
    return strncmp(path, folder, length) == 0 && (path[length] == '/' || path[length] == '\0');
}
