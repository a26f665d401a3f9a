#include "client/ctl/unanswered.h"

#include "client/connection.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static char path[PATH_MAX];

void unanswered_begin(const char *port)
{
    const char *folder = getenv("XDG_RUNTIME_DIR");
    struct stat device;
    if (stat(port, &device) < 0)
        return;
    /* The time tells a PTY or an adapter from an earlier one with its number. */
    snprintf(path, sizeof path, "%s/mdisplayctl-%ju-%jx-%jd.%ld",
             folder && *folder ? folder : "/tmp", (uintmax_t)getuid(), (uintmax_t)device.st_rdev,
             (intmax_t)device.st_ctim.tv_sec, device.st_ctim.tv_nsec);
    int fd = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
    if (fd >= 0)
        close(fd);
    else if (errno == EEXIST)
        md_client_fall_behind();
}

void unanswered_end(void)
{
    if (*path && !md_client_is_behind())
        unlink(path);
}
