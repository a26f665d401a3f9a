/* What the service's sandbox lets through. */
#include "daemon/tools/check/unit.h"

#include "base/cause.h"

#include <fnmatch.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

static const struct {
    const char *setting, *base;
} own_folders[] = {{"RuntimeDirectory", "/run/"}, {"StateDirectory", "/var/lib/"}};

struct folder_query {
    const char *base, *folder;
};

static struct path listed_path(const char *word, const struct folder_query *query)
{
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s%s", query->base, word + strspn(word, "-+"));
    return path_resolve(path);
}

static bool holds_folder(const char *word, const void *context)
{
    const struct folder_query *query = context;
    return path_is_within(query->folder, listed_path(word, query).text);
}

static bool is_folder(const char *word, const void *context)
{
    const struct folder_query *query = context;
    return strcmp(query->folder, listed_path(word, query).text) == 0;
}

static bool any_own_folder(const struct unit *unit, bool (*test)(const char *, const void *),
                           const char *folder)
{
    for (size_t i = 0; i < ARRAY_LENGTH(own_folders); i++)
        if (unit_lists(unit, own_folders[i].setting, test,
                       &(struct folder_query){own_folders[i].base, folder}))
            return true;
    return false;
}

bool sandbox_makes_folder(const struct unit *unit, const char *folder)
{
    return any_own_folder(unit, is_folder, folder);
}

bool sandbox_lets_write(const struct unit *unit, const char *folder)
{
    if (path_is_within(folder, "/dev") || any_own_folder(unit, holds_folder, folder) ||
        unit_lists(unit, "ReadWritePaths", holds_folder, &(struct folder_query){"", folder}))
        return true;
    if (path_is_within(folder, "/home") || path_is_within(folder, "/root"))
        return strcmp(unit_value(unit, "ProtectHome"), "no") == 0;
    return strcmp(unit_value(unit, "ProtectSystem"), "strict") != 0;
}

static bool has_driver(dev_t device, const char *pattern)
{
    FILE *list = fopen("/proc/devices", "re");
    if (!list)
        return false;
    bool found = false;
    char line[128];
    while (!found && fgets(line, sizeof line, list) && *line != '\n') { /* block devices follow */
        char *name;
        line[strcspn(line, "\n")] = '\0';
        unsigned long number = strtoul(line, &name, 10);
        found = number == major(device) && fnmatch(pattern, name + 1, 0) == 0;
    }
    fclose(list);
    return found;
}

/* The word is a path, char-MAJOR or char-DRIVER. */
static bool covers_device(const char *word, const void *context)
{
    const dev_t *device = context;
    struct stat status;
    if (*word == '/')
        return stat(word, &status) == 0 && status.st_rdev == *device;
    return strcmp(word, phrase("char-%u", major(*device)).text) == 0 ||
           (strncmp(word, "char-", 5) == 0 && has_driver(*device, word + 5));
}

bool sandbox_lets_open(const struct unit *unit, dev_t character_device)
{
    bool is_unrestricted =
        strcmp(unit_value(unit, "DevicePolicy"), "auto") == 0 && !*unit_value(unit, "DeviceAllow");
    return is_unrestricted || has_driver(character_device, "pts") ||
           unit_lists(unit, "DeviceAllow", covers_device, &character_device);
}

static bool is_word(const char *word, const void *wanted)
{
    return strcasecmp(word, wanted) == 0;
}

static unsigned long first_unprivileged_port(void)
{
    char text[16];
    FILE *setting = fopen("/proc/sys/net/ipv4/ip_unprivileged_port_start", "re");
    if (!setting)
        return 1024;
    unsigned long port = fgets(text, sizeof text, setting) ? strtoul(text, NULL, 10) : 1024;
    fclose(setting);
    return port;
}

bool sandbox_lets_listen(const struct unit *unit, unsigned port)
{
    return port == 0 || port >= first_unprivileged_port() ||
           (unit_lists(unit, "AmbientCapabilities", is_word, "CAP_NET_BIND_SERVICE") &&
            unit_lists(unit, "CapabilityBoundingSet", is_word, "CAP_NET_BIND_SERVICE"));
}
