/* What the system knows about a serial port that its owner would want to hear. */
#include "daemon/link/uart.h"

#include <glob.h>
#include <libudev.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static bool read_small_file(const char *path, char *text, size_t size)
{
    FILE *stream = fopen(path, "re");
    size_t length = stream ? fread(text, 1, size - 1, stream) : 0;
    text[length] = '\0';
    if (stream)
        fclose(stream);
    return length > 0;
}

static bool is_kernel_console(const char *name)
{
    char active[256];
    char *state;
    read_small_file("/sys/class/tty/console/active", active, sizeof active);
    for (char *word = strtok_r(active, " \n", &state); word; word = strtok_r(NULL, " \n", &state))
        if (strcmp(word, name) == 0)
            return true;
    return false;
}

/* Whether /proc/PID/stat is that of a getty whose terminal is this device. */
static bool is_getty_on(const char *stat_path, dev_t device)
{
    char line[512];
    read_small_file(stat_path, line, sizeof line);
    const char *field = strstr(line, "getty) ");
    for (int i = 0; field && i < 5; i++) /* state, parent, group, session, terminal */
        field = strchr(field + 1, ' ');
    return field && strtoul(field, NULL, 10) == device;
}

static bool has_getty(const char *path, const char *name)
{
    /* The sandbox hides other users' processes, but not systemd's list of running units. */
    char unit[PATH_MAX];
    struct stat status;
    snprintf(unit, sizeof unit, "/run/systemd/units/invocation:serial-getty@%.64s.service", name);
    if (lstat(unit, &status) == 0)
        return true;
    glob_t processes;
    bool found = false;
    if (stat(path, &status) < 0 || !S_ISCHR(status.st_mode) ||
        glob("/proc/[0-9]*/stat", GLOB_NOSORT, NULL, &processes) != 0)
        return false;
    for (size_t i = 0; i < processes.gl_pathc && !found; i++)
        found = is_getty_on(processes.gl_pathv[i], status.st_rdev);
    globfree(&processes);
    return found;
}

static const char *kernel_name(const char *path, char resolved[PATH_MAX])
{
    return realpath(path, resolved) ? strrchr(resolved, '/') + 1 : "";
}

bool uart_find_rival(const char *path, struct cause *cause)
{
    char resolved[PATH_MAX];
    const char *name = kernel_name(path, resolved);
    bool is_console = is_kernel_console(name);
    if (!is_console && !has_getty(path, name))
        return false;
    if (is_console && advice_is_for_sd_card())
        cause_set(cause,
                  _("%s is the kernel console; remove console=serial0 or console=%s from "
                    "cmdline.txt on the SD card"),
                  path, name);
    else if (is_console)
        cause_set(cause,
                  _("%s is the kernel console, with a getty as a rule; remove console=serial0 or "
                    "console=%s from the kernel command line (cmdline.txt on a Pi) and reboot"),
                  path, name);
    else if (advice_is_for_sd_card())
        cause_set(cause, _("a getty (login prompt) holds %s; choose another port"), path);
    else
        cause_set(
            cause,
            _("a getty (login prompt) holds %s; run: systemctl mask --now serial-getty@%s.service"),
            path, name);
    return true;
}

bool uart_is_debug_header(const char *path, struct cause *cause)
{
    char resolved[PATH_MAX];
    if (strcmp(kernel_name(path, resolved), "ttyAMA10") != 0)
        return false;
    cause_set(
        cause,
        _("%s is ttyAMA10, the Pi 5's debug header; for GPIO 14 and 15 put dtparam=uart0=on in "
          "config.txt and use /dev/ttyAMA0"),
        path);
    return true;
}

void uart_stable_name(int fd, char name[PATH_MAX])
{
    struct stat status;
    struct udev *udev = udev_new();
    struct udev_device *device = udev && fstat(fd, &status) == 0
                                     ? udev_device_new_from_devnum(udev, 'c', status.st_rdev)
                                     : NULL;
    *name = '\0';
    for (struct udev_list_entry *entry = device ? udev_device_get_devlinks_list_entry(device)
                                                : NULL;
         entry; entry = udev_list_entry_get_next(entry)) {
        const char *link = udev_list_entry_get_name(entry);
        if (strstr(link, "/serial/by-id/") || (!*name && strstr(link, "/serial/by-path/")))
            snprintf(name, PATH_MAX, "%s", link);
    }
    udev_device_unref(device);
    udev_unref(udev);
}
