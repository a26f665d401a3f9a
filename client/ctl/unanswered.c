#include "client/ctl/unanswered.h"

#include "client/connection.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static char path[PATH_MAX];

static bool name_terminal(const char *port, char name[NAME_MAX])
{
    struct stat device;
    if (stat(port, &device) < 0)
        return false;
    /* The time tells a PTY or an adapter from an earlier one with its number. */
    snprintf(name, NAME_MAX, "%jx-%jd.%ld", (uintmax_t)device.st_rdev,
             (intmax_t)device.st_ctim.tv_sec, device.st_ctim.tv_nsec);
    return true;
}

/* Also over TCP, since a serial device server gives a late reply to whoever is connected. */
void unanswered_begin(const char *port, bool is_tcp)
{
    const char *folder = getenv("XDG_RUNTIME_DIR");
    char terminal[NAME_MAX];
    if (!is_tcp && !name_terminal(port, terminal))
        return;
    snprintf(path, sizeof path, "%s/mdisplayctl-%ju-%s", folder && *folder ? folder : "/tmp",
             (uintmax_t)getuid(), is_tcp ? port : terminal);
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
