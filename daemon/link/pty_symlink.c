#include "daemon/link/pty_symlink.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool read_link(const char *path, char target[PATH_MAX])
{
    ssize_t length = readlink(path, target, PATH_MAX - 1);
    target[length < 0 ? 0 : length] = '\0';
    return length >= 0;
}

/* PTY numbers are reused, so a link's target says nothing of who made it. Instead each daemon locks
 * one byte of /dev/ptmx, chosen by the link's name: the kernel lets go when the daemon dies, and no
 * lock file is left lying about. */
static bool is_claimed_by_another(const char *path, int master)
{
    char folder[PATH_MAX];
    struct stat status = {0};
    snprintf(folder, sizeof folder, "%s", path);
    stat(dirname(folder), &status);
    uint64_t hash = (uint64_t)status.st_dev << 40 ^ status.st_ino;
    const char *slash = strrchr(path, '/');
    for (const char *c = slash ? slash + 1 : path; *c; c++)
        hash = (hash ^ (unsigned char)*c) * UINT64_C(0x100000001B3);
    struct flock lock = {.l_type = F_WRLCK, .l_start = (off_t)(hash % (INT64_MAX / 2)), .l_len = 1};
    return fcntl(master, F_OFD_SETLK, &lock) < 0 && (errno == EAGAIN || errno == EACCES);
}

void pty_symlink_release_claim(int master)
{
    fcntl(master, F_OFD_SETLK, &(struct flock){.l_type = F_UNLCK});
}

/* By rename: a `printf > link` that found the name free would put a file there. */
static bool replace_link(const char *path, const char *target)
{
    char temporary[PATH_MAX];
    snprintf(temporary, sizeof temporary, "%s.%d", path, (int)getpid());
    if (symlink(target, temporary) < 0)
        return false;
    if (rename(temporary, path) == 0)
        return true;
    unlink(temporary);
    return false;
}

int pty_symlink_create(const char *path, const char *target, int master, struct cause *cause)
{
    char old[PATH_MAX];
    if (is_claimed_by_another(path, master) && read_link(path, old))
        return FAIL(cause, -EEXIST, "%s is in use by another running mdisplayd", path);
    if (read_link(path, old) && (strncmp(old, "/dev/pts/", 9) == 0 || access(path, F_OK) < 0)) {
        if (replace_link(path, target))
            return 0;
        unlink(path); /* the temporary name may be too long, or taken */
    }
    if (symlink(target, path) == 0)
        return 0;
    if (errno != EEXIST)
        return FAIL(cause, -EIO, "cannot create the link %s: %s", path, strerror(errno));
    struct stat status;
    if (lstat(path, &status) == 0 && S_ISREG(status.st_mode))
        return FAIL(cause, -EEXIST,
                    "%s exists as a plain file. If a host made it by writing too early, remove it "
                    "and have the host wait for the link; otherwise give --pty another name",
                    path);
    return FAIL(cause, -EEXIST, "%s exists and is not a link to a PTY; give --pty another name",
                path);
}

void pty_symlink_remove(const char *path, const char *target)
{
    char now[PATH_MAX];
    if (read_link(path, now) && strcmp(now, target) == 0)
        unlink(path);
}
