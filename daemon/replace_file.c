#include "daemon/replace_file.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static int write_and_close(FILE *stream, bool durable, file_writer *write, void *context)
{
    if (!stream)
        return -errno;
    int result = write(context, stream);
    if (result == 0 && (fflush(stream) != 0 || (durable && fsync(fileno(stream)) < 0)))
        result = -errno;
    if (fclose(stream) != 0 && result == 0)
        result = -errno;
    return result;
}

static void sync_folder(char *path)
{
    int fd = open(dirname(path), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (fd >= 0) {
        fsync(fd);
        close(fd);
    }
}

static int write_beside(const char *path, bool durable, file_writer *write, void *context)
{
    /* One fixed name, so that kills leave at most one stray file. */
    char temporary[PATH_MAX];
    if (snprintf(temporary, sizeof temporary, "%s.new~", path) >= (int)sizeof temporary)
        return -ENAMETOOLONG;
    unlink(temporary);
    int result = write_and_close(fopen(temporary, "wxe"), durable, write, context);
    if (result == 0 && rename(temporary, path) < 0)
        result = -errno;
    if (result < 0)
        unlink(temporary);
    else if (durable)
        sync_folder(temporary);
    return result;
}

int replace_file(const char *path, bool durable, file_writer *write, void *context,
                 struct cause *cause)
{
    /* Renaming over /dev/stdout or /dev/null would destroy it. */
    struct stat status;
    bool special =
        strcmp(path, "/dev/stdout") == 0 || (stat(path, &status) == 0 && !S_ISREG(status.st_mode));
    int result = special ? write_and_close(fopen(path, "we"), false, write, context)
                         : write_beside(path, durable, write, context);
    return result < 0 ? FAIL(cause, result, "cannot write %s: %s", path, strerror(-result)) : 0;
}
