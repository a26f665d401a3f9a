/* Whether the daemon may use what its options name: as its user, and in the service's sandbox. */
#include "daemon/display/display.h"
#include "daemon/system/service.h"
#include "daemon/tools/check/report.h"
#include "daemon/tools/check/unit.h"

#include <errno.h>
#include <grp.h>
#include <string.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#define DROP_IN "run systemctl edit mdisplayd, and add under [Service]:"

static void check_folder(struct report *report, const char *option, const char *given)
{
    struct path folder = path_resolve(given);
    if (report->unit && sandbox_makes_folder(report->unit, folder.text))
        return;
    if (report->unit && !sandbox_lets_write(report->unit, folder.text))
        report_add(report, PROBLEM,
                   "%s: %s is read-only in the service's sandbox; choose a place in %s, or " DROP_IN
                   " ReadWritePaths=%s",
                   option, folder.text, path_parent(MDISPLAYD_STARTUP).text, folder.text);
    int error = access(folder.text, W_OK | X_OK) < 0 ? errno : 0;
    if (error == 0 || (error == EACCES && report->is_another_user))
        return;
    const char *cure = error == ENOENT   ? "create it"
                       : error != EACCES ? "make it a writable folder"
                       : report->unit    ? "run chown " SERVICE_USER " on it"
                                         : "make it writable";
    report_add(report, PROBLEM, "%s: cannot write to %s: %s; %s, or choose another place", option,
               folder.text, strerror(error), cure);
}

/* A file is replaced by another beside it. A device or a FIFO is written in place. */
static void check_file(struct report *report, const char *option, const char *path)
{
    struct stat status;
    if (!path)
        return;
    if (stat(path, &status) < 0 || S_ISREG(status.st_mode))
        check_folder(report, option, path_parent(path).text);
    else if (S_ISDIR(status.st_mode))
        report_add(report, PROBLEM, "%s: %s is a folder; name a file in it", option, path);
}

/* The daemon makes it, if the folder above is there. */
static void check_own_folder(struct report *report, const char *option, const char *path)
{
    if (!path)
        return;
    bool will_be_there =
        access(path, F_OK) == 0 ||
        (report->unit && sandbox_makes_folder(report->unit, path_resolve(path).text));
    check_folder(report, option, will_be_there ? path : path_parent(path).text);
}

static void check_resume(struct report *report, const char *path)
{
    struct path fixed = report->unit ? unit_argument(report->unit, "--resume") : (struct path){""};
    if (!*fixed.text)
        check_own_folder(report, "resume", path);
    else if (path && strcmp(path, fixed.text) != 0)
        report_add(report, PROBLEM,
                   "resume: the service uses %s whatever this says; remove the line", fixed.text);
}

static void check_pty(struct report *report, const char *path, const char *group_name)
{
    check_folder(report, "pty", path_parent(path).text);
    if (!group_name)
        return;
    const struct group *group = getgrnam(group_name);
    if (!group)
        report_add(report, PROBLEM,
                   "pty-group: there is no group '%s'; choose another, such as dialout",
                   group_name);
    else if (!report->is_another_user && geteuid() != 0 && group->gr_gid != getegid() &&
             !group_member(group->gr_gid))
        report_add(report, PROBLEM, "pty-group: only a member can give the PTY to %s; add %s to it",
                   group_name, report->unit ? "the user " SERVICE_USER : "this user");
}

static void check_device(struct report *report, const char *option, const char *path)
{
    struct stat status;
    if (path && stat(path, &status) == 0 && S_ISCHR(status.st_mode) &&
        !sandbox_lets_open(report->unit, status.st_rdev))
        report_add(report, PROBLEM,
                   "%s: the service's sandbox has no access to %s; " DROP_IN
                   " DeviceAllow=char-%u rw",
                   option, path, major(status.st_rdev));
}

static void check_tcp_port(struct report *report, const char *option, const struct address *address)
{
    if (!sandbox_lets_listen(report->unit, address_port(address)))
        report_add(report, PROBLEM,
                   "%s: the service may not listen on port %u; choose one such as 8080, or " DROP_IN
                   " AmbientCapabilities=CAP_NET_BIND_SERVICE and "
                   "CapabilityBoundingSet=CAP_NET_BIND_SERVICE",
                   option, address_port(address));
}

void check_permissions(struct report *report)
{
    const struct options *options = report->options;
    const struct family *family = options->display.model.family;
    check_file(report, "snapshot", options->snapshot);
    check_file(report, "record", options->record);
    if (family->saves_settings && family->saves_settings(&options->display))
        check_own_folder(report, "state", options->display.state);
    check_resume(report, options->resume);
    if (link_need(&options->link) == NEEDS_PTY)
        check_pty(report, options->link.path, options->link.pty_group);
    if (options->web.enabled && options->web.takes_uploads && options->display.card)
        check_folder(report, "web-upload", options->display.card);
    if (!report->unit)
        return;
    if (link_need(&options->link) == NEEDS_UART)
        check_device(report, "serial", options->link.path);
    check_device(report, "output", options->output.device);
    check_device(report, "touch", options->touch.device);
    if (link_need(&options->link) == NEEDS_TCP_PORT)
        check_tcp_port(report, "listen", &options->link.tcp.address);
    if (options->web.enabled)
        check_tcp_port(report, "web", &options->web.address);
}
