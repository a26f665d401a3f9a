#include "daemon/system/service.h"

#include <errno.h>
#include <grp.h>
#include <pwd.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

/* A line asks for the stop, and the end of its input for the start. A service that was not running
 * stays so. */
static const char pause_script[] =
    "trap '' HUP INT TERM PIPE\n"
    "read -r _ || exit 0\n"
    "was=$(systemctl is-active mdisplayd.service)\n"
    "if systemctl stop mdisplayd.service; then echo y; else echo n; fi\n"
    "read -r _\n"
    "[ \"$was\" = inactive ] || [ \"$was\" = failed ] || systemctl start mdisplayd.service\n";

bool service_is_running(void)
{
    struct stat status;
    return lstat("/run/systemd/units/invocation:mdisplayd.service", &status) == 0;
}

int service_become_user(struct cause *cause)
{
    const struct passwd *user = getpwnam(SERVICE_USER);
    if (!user)
        return FAIL(cause, -ENOENT, "the user " SERVICE_USER " is missing; run systemd-sysusers");
    uid_t uid = user->pw_uid;
    gid_t gid = user->pw_gid;
    if (initgroups(SERVICE_USER, gid) < 0 || setgid(gid) < 0 || setuid(uid) < 0)
        return FAIL(cause, -EPERM, "cannot become the user " SERVICE_USER ": %s", strerror(errno));
    return 0;
}

/* In a session of its own, out of the terminal's reach. Returns the other end of its stdin and
 * stdout. */
static int spawn_shell(const char *script, pid_t *pid)
{
    char *const arguments[] = {"sh", "-c", (char *)script, NULL};
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) < 0)
        return -errno;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSID);
    int error = posix_spawn(pid, "/bin/sh", &actions, &attributes, arguments, environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);
    if (error)
        close(ends[0]);
    return error ? -error : ends[0];
}

uint64_t service_boot_time(void)
{
    char microseconds[32] = "";
    pid_t pid = 0;
    int channel = spawn_shell(
        "systemctl show --value -p ActiveEnterTimestampMonotonic multi-user.target", &pid);
    if (channel < 0)
        return 0;
    recv(channel, microseconds, sizeof microseconds - 1, MSG_WAITALL);
    close(channel);
    waitpid(pid, NULL, 0);
    return strtoull(microseconds, NULL, 10);
}

int service_pause_init(struct service_pause *pause, struct cause *cause)
{
    pause->channel = spawn_shell(pause_script, &pause->helper);
    if (pause->channel < 0)
        return FAIL(cause, pause->channel, "cannot run /bin/sh: %s", strerror(-pause->channel));
    return 0;
}

int service_pause_begin(struct service_pause *pause, struct cause *cause)
{
    char answer[2] = "";
    send(pause->channel, "\n", 1, MSG_NOSIGNAL);
    recv(pause->channel, answer, sizeof answer, MSG_WAITALL);
    return *answer == 'y' ? 0 : FAIL(cause, -EIO, "cannot stop mdisplayd.service");
}

int service_pause_finish(struct service_pause *pause, struct cause *cause)
{
    int status;
    close(pause->channel);
    if (waitpid(pause->helper, &status, 0) < 0 || status != 0)
        return FAIL(cause, -EIO, "the service did not start again; see journalctl -u mdisplayd");
    return 0;
}
