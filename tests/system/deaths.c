/* Preloaded into the daemon, this ends it at a chosen moment.
 *
 * KILL_AFTER_READ, KILL_AFTER_WRITE and KILL_AFTER_RENAME count such calls (on a terminal, for the
 * first two), and SIGKILL comes as that one returns. KILL_IN_CHECKPOINT counts the tries to write
 * a new state file. POISON is a signal that comes whenever a card
 * file with "poison" in its name is opened; each time adds a line to the file POISON_LOG. */
#include <dlfcn.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

static long number_in(const char *variable)
{
    const char *text = getenv(variable);
    return text ? strtol(text, NULL, 10) : 0;
}

static void count_call(const char *variable, long *count)
{
    if (++*count == number_in(variable))
        raise(SIGKILL);
}

ssize_t read(int fd, void *buf, size_t nbytes)
{
    static long count;
    ssize_t result = syscall(SYS_read, fd, buf, nbytes);
    if (result > 0 && isatty(fd))
        count_call("KILL_AFTER_READ", &count);
    return result;
}

ssize_t write(int fd, const void *buf, size_t n)
{
    static long count;
    ssize_t result = syscall(SYS_write, fd, buf, n);
    if (result > 0 && isatty(fd))
        count_call("KILL_AFTER_WRITE", &count);
    return result;
}

int rename(const char *old, const char *new)
{
    static long count;
    int result = renameat(AT_FDCWD, old, AT_FDCWD, new);
    if (result == 0 && strstr(new, "/state"))
        count_call("KILL_AFTER_RENAME", &count);
    return result;
}

int unlink(const char *name)
{
    static long count;
    if (strstr(name, "/state.new~"))
        count_call("KILL_IN_CHECKPOINT", &count);
    return unlinkat(AT_FDCWD, name, 0);
}

char *realpath(const char *name, char *resolved)
{
    char *(*next)(const char *, char *);
    void *symbol = dlsym(RTLD_NEXT, "realpath");
    const char *log_path = getenv("POISON_LOG");
    FILE *log = log_path && strstr(basename(name), "poison") ? fopen(log_path, "ae") : NULL;
    if (log) {
        fputs("opened\n", log);
        fclose(log);
        raise((int)number_in("POISON"));
    }
    memcpy((void *)&next, (void *)&symbol, sizeof next);
    return next(name, resolved);
}
