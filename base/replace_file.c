#include "base/replace_file.h"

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

/* By a link, so that the file is never missing. FAT has none, and makes do with a rename. */
static int keep_old(const char *path)
{
    char old[PATH_MAX];
    snprintf(old, sizeof old, "%s.old", path);
    if (access(path, F_OK) < 0)
        return 0;
    unlink(old);
    return link(path, old) == 0 || rename(path, old) == 0 ? 0 : -errno;
}

static int write_beside(const char *path, unsigned flags, file_writer *write, void *context)
{
    bool durable = flags & REPLACE_DURABLY;
    /* One fixed name, so that kills leave at most one stray file. */
    char temporary[PATH_MAX];
    if (snprintf(temporary, sizeof temporary, "%s.new~", path) >= (int)sizeof temporary)
        return -ENAMETOOLONG;
    unlink(temporary);
    int result = write_and_close(fopen(temporary, "wxe"), durable, write, context);
    if (result == 0 && (flags & REPLACE_KEEPING_OLD))
        result = keep_old(path);
    if (result == 0 && rename(temporary, path) < 0)
        result = -errno;
    if (result < 0)
        unlink(temporary);
    else if (durable)
        sync_folder(temporary);
    return result;
}

/* Renaming over /dev/stdout or /dev/null would destroy it. */
static bool is_special(const char *path)
{
    struct stat status;
    return strcmp(path, "/dev/stdout") == 0 ||
           (stat(path, &status) == 0 && !S_ISREG(status.st_mode));
}

int replace_file(const char *path, unsigned flags, file_writer *write, void *context,
                 struct cause *cause)
{
    int result = is_special(path) ? write_and_close(fopen(path, "we"), false, write, context)
                                  : write_beside(path, flags, write, context);
    return result < 0 ? FAIL(cause, result, "cannot write %s: %s", path, strerror(-result)) : 0;
}

int replace_file_check(const char *path, struct cause *cause)
{
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%s", path);
    if (!is_special(path) && access(dirname(folder), W_OK) < 0)
        return FAIL(cause, -EACCES, "cannot write %s: %s", path, strerror(errno));
    return 0;
}
