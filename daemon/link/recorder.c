#include "daemon/link/recorder.h"

#include "base/language.h"
#include "daemon/system/log.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

int recorder_open(struct recorder *recorder, const char *path, struct cause *cause)
{
    char old[PATH_MAX];
    struct stat status;
    *recorder = (struct recorder){.path = path, .fd = -1};
    snprintf(old, sizeof old, "%s.old", path);
    if (lstat(path, &status) == 0 && S_ISREG(status.st_mode) && status.st_size > 0 &&
        rename(path, old) < 0)
        return FAIL(cause, -EIO, _("cannot move the earlier recording to %s: %s"), old,
                    strerror(errno));
    recorder->fd =
        open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC | O_NOCTTY | O_NONBLOCK, 0666);
    if (recorder->fd < 0)
        return FAIL(cause, -EIO, _("cannot record to %s: %s"), path, strerror(errno));
    return 0;
}

void recorder_close(struct recorder *recorder)
{
    if (recorder->fd >= 0)
        close(recorder->fd);
    recorder->fd = -1;
}

void recorder_offer(struct recorder *recorder, const uint8_t *bytes, size_t length)
{
    while (recorder->fd >= 0 && recorder->ahead < length) {
        ssize_t written = write(recorder->fd, bytes + recorder->ahead, length - recorder->ahead);
        if (written > 0) {
            recorder->ahead += (size_t)written;
        } else {
            log_error("the recording in %s ends here: %s", recorder->path, strerror(errno));
            recorder_close(recorder);
        }
    }
}

void recorder_note_use(struct recorder *recorder, size_t length)
{
    recorder->ahead -= min_size(length, recorder->ahead);
}
