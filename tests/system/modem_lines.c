/* Preloaded into the daemon or into QEMU, this gives a PTY modem lines that the test sets. The file
 * MODEM_LINES holds their TIOCM_ bits as a number, and a byte in the FIFO MODEM_CHANGES ends a
 * wait. Without that FIFO, the port is one whose driver cannot wait. */
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

static ssize_t read_file(const char *variable, char *bytes, size_t size)
{
    const char *path = getenv(variable);
    int fd = path ? open(path, O_RDWR | O_CLOEXEC) : -1;
    if (fd < 0) {
        errno = ENOTTY;
        return -1;
    }
    ssize_t length = read(fd, bytes, size);
    int error = errno;
    close(fd);
    errno = error;
    return length;
}

int ioctl(int fd, unsigned long request, ...)
{
    char text[16] = "";
    va_list arguments;
    va_start(arguments, request);
    void *argument = va_arg(arguments, void *);
    va_end(arguments);

    if (request == TIOCMIWAIT)
        return read_file("MODEM_CHANGES", text, 1) < 0 ? -1 : 0;
    if (request == TIOCMGET && read_file("MODEM_LINES", text, sizeof text - 1) > 0) {
        *(int *)argument = (int)strtol(text, NULL, 10);
        return 0;
    }
    int (*next)(int, unsigned long, ...);
    *(void **)&next = dlsym(RTLD_NEXT, "ioctl");
    return next(fd, request, argument);
}
