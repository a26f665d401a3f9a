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

/* Whether a list of paths has the folder, or with `or_above` one that holds it. */
static bool lists_folder(const struct unit *unit, const char *setting, const char *base,
                         const char *folder, bool or_above)
{
    struct path word, path;
    for (struct unit_list list = unit_list(unit, setting); unit_list_next(&list, &word);) {
        snprintf(path.text, sizeof path.text, "%s%s", base, word.text + strspn(word.text, "-+"));
        path = path_resolve(path.text);
        if (or_above ? path_is_within(folder, path.text) : strcmp(folder, path.text) == 0)
            return true;
    }
    return false;
}

static bool is_own_folder(const struct unit *unit, const char *folder, bool or_above)
{
    return lists_folder(unit, "RuntimeDirectory", "/run/", folder, or_above) ||
           lists_folder(unit, "StateDirectory", "/var/lib/", folder, or_above);
}

bool sandbox_makes_folder(const struct unit *unit, const char *folder)
{
    return is_own_folder(unit, folder, false);
}

bool sandbox_lets_write(const struct unit *unit, const char *folder)
{
    if (path_is_within(folder, "/dev") || is_own_folder(unit, folder, true) ||
        lists_folder(unit, "ReadWritePaths", "", folder, true))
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

bool sandbox_lets_open(const struct unit *unit, dev_t device)
{
    struct path word; /* a path, char-MAJOR or char-DRIVER */
    struct stat status;
    for (struct unit_list list = unit_list(unit, "DeviceAllow"); unit_list_next(&list, &word);)
        if ((*word.text == '/' && stat(word.text, &status) == 0 && status.st_rdev == device) ||
            strcmp(word.text, phrase("char-%u", major(device)).text) == 0 ||
            (strncmp(word.text, "char-", 5) == 0 && has_driver(device, word.text + 5)))
            return true;
    bool is_unrestricted =
        strcmp(unit_value(unit, "DevicePolicy"), "auto") == 0 && !*unit_value(unit, "DeviceAllow");
    return is_unrestricted || has_driver(device, "pts");
}

static bool lets_bind_low_ports(const struct unit *unit, const char *setting)
{
    struct path word;
    for (struct unit_list list = unit_list(unit, setting); unit_list_next(&list, &word);)
        if (strcasecmp(word.text, "CAP_NET_BIND_SERVICE") == 0)
            return true;
    return false;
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
           (lets_bind_low_ports(unit, "AmbientCapabilities") &&
            lets_bind_low_ports(unit, "CapabilityBoundingSet"));
}
