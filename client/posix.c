/* An MD_Port over a terminal device or a TCP connection. */
#include "client/connection.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>
#ifdef __linux__
#include <linux/serial.h>
#include <sys/ioctl.h>
#endif

#define WRITE_PATIENCE 60000    /* milliseconds; a busy display reads late */
#define CONNECT_PATIENCE 5000   /* for each address of a name */
#define RECONNECT_PATIENCE 1000 /* short, since the kernel repeats a request ever more slowly */
#define RECONNECT_PAUSE 200
#define TCP_PREFIX "tcp:"
#define HOST_NAME_SIZE 256

struct port_identity {
    char text[HOST_NAME_SIZE + sizeof "[]:65535"];
};

struct device {
    int fd;
    bool is_open, is_socket;
    struct port_identity identity;
    /* Reopening a port does not stop a late reply, nor does reconnecting to a device server. */
    struct port_identity closed_while_behind;
    /* As MD_OpenDevice() was told. */
    char path[1024];
    uint32_t baud;
    MD_ComFormat format;
};

typedef char the_device_fits[sizeof(struct device) <= sizeof((MD_Display *)0)->device ? 1 : -1];

static struct device *selected_device(void)
{
    static struct device default_device;
    return MD_Selected() ? (struct device *)MD_Selected()->device : &default_device;
}

static int wait_for(int fd, short events, uint32_t milliseconds)
{
    struct pollfd waiting = {fd, events, 0};
    int result;
    do
        result = poll(&waiting, 1, milliseconds > INT_MAX ? -1 : (int)milliseconds);
    while (result < 0 && errno == EINTR);
    return result;
}

static bool write_device(void *context, const uint8_t *bytes, size_t length)
{
    const struct device *device = context;
    int fd = device->fd;
    while (length > 0) {
        ssize_t written =
            device->is_socket ? send(fd, bytes, length, MSG_NOSIGNAL) : write(fd, bytes, length);
        if (written > 0) {
            bytes += written;
            length -= (size_t)written;
        } else if ((errno != EAGAIN && errno != EINTR) ||
                   wait_for(fd, POLLOUT, WRITE_PATIENCE) <= 0) {
            return false;
        }
    }
    return true;
}

static int read_device(void *context, uint8_t *byte, uint32_t milliseconds)
{
    const struct device *device = context;
    int fd = device->fd;
    for (;;) {
        ssize_t length = read(fd, byte, 1);
        if (length > 0)
            return 1;
        if (length == 0)
            errno = device->is_socket ? ECONNRESET : EIO;
        if (errno != EAGAIN && errno != EINTR)
            return -1;
        if (milliseconds > 0 && !device->is_socket)
            tcdrain(fd); /* on a slow line, the time starts when the command is out */
        int result = wait_for(fd, POLLIN, milliseconds);
        if (result <= 0)
            return result;
    }
}

static bool configure_terminal(int fd, uint32_t baud, MD_ComFormat format)
{
    struct termios modes;
    int parity = (int)format % 3;
    if (tcgetattr(fd, &modes) < 0)
        return false;
    cfmakeraw(&modes);
    modes.c_iflag &= ~(tcflag_t)(IXOFF | INPCK);
    modes.c_cflag &= ~(tcflag_t)(PARODD | CSTOPB | CRTSCTS);
    modes.c_cflag |= CREAD | CLOCAL | (parity ? PARENB : 0) | (parity == 1 ? PARODD : 0) |
                     (format >= com8N2 ? CSTOPB : 0);
    if (cfsetspeed(&modes, baud) < 0)
        return false;
    /* A PTY has no parity, and the C library then reports EINVAL though all else was set. */
    return tcsetattr(fd, TCSANOW, &modes) == 0 || (errno == EINVAL && parity);
}

/* An FTDI adapter holds each reply back for 16 ms otherwise. */
static void ask_for_low_latency(int fd)
{
#ifdef __linux__
    struct serial_struct settings;
    if (ioctl(fd, TIOCGSERIAL, &settings) == 0) {
        settings.flags |= ASYNC_LOW_LATENCY;
        ioctl(fd, TIOCSSERIAL, &settings);
    }
#else
    (void)fd;
#endif
}

/* Closes the descriptor, if there is one, and returns -1 with errno set. */
static int fail_with(int fd, int error)
{
    if (fd >= 0)
        close(fd);
    errno = error;
    return -1;
}

static int open_terminal(struct device *device, const char *path)
{
    struct stat status;
    int fd = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (fd < 0 || !configure_terminal(fd, device->baud, device->format) || fstat(fd, &status) < 0)
        return fail_with(fd, errno);
    ask_for_low_latency(fd);
    snprintf(device->identity.text, sizeof device->identity.text, "%jx", (uintmax_t)status.st_rdev);
    return fd;
}

static int connect_to(const struct addrinfo *address, uint32_t patience)
{
    static const int on = 1;
    int error = ETIMEDOUT;
    socklen_t size = sizeof error;
    int fd = socket(address->ai_family, SOCK_STREAM, 0);
    if (fd < 0 || fcntl(fd, F_SETFD, FD_CLOEXEC) < 0 || fcntl(fd, F_SETFL, O_NONBLOCK) < 0)
        return fail_with(fd, errno);
    /* A long command goes out in pieces, which must not wait for each other. */
    setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
    if (connect(fd, address->ai_addr, address->ai_addrlen) < 0 && errno != EINPROGRESS)
        return fail_with(fd, errno);
    if (wait_for(fd, POLLOUT, patience) > 0)
        getsockopt(fd, SOL_SOCKET, SO_ERROR, &error, &size);
    return error == 0 ? fd : fail_with(fd, error);
}

static bool is_port_number(const char *text)
{
    long number = strtol(text, NULL, 10);
    return text[strspn(text, "0123456789")] == '\0' && number >= 1 && number <= 65535;
}

/* Copies the host of HOST:PORT, without an IPv6 address's brackets. Returns the port, or NULL. */
static const char *split_address(const char *text, char host[HOST_NAME_SIZE])
{
    bool has_brackets = *text == '[';
    const char *start = text + has_brackets;
    const char *end = strstr(start, has_brackets ? "]:" : ":");
    if (!end || end == start || end - start >= HOST_NAME_SIZE)
        return NULL;
    snprintf(host, HOST_NAME_SIZE, "%.*s", (int)(end - start), start);
    const char *port = end + has_brackets + 1;
    return is_port_number(port) ? port : NULL;
}

static int open_socket(struct device *device, const char *text, uint32_t patience)
{
    static const struct addrinfo wanted = {.ai_flags = AI_NUMERICSERV, .ai_socktype = SOCK_STREAM};
    struct addrinfo *addresses;
    char host[HOST_NAME_SIZE];
    const char *port = split_address(text, host);
    if (!port)
        return fail_with(-1, EINVAL);
    if (getaddrinfo(host, port, &wanted, &addresses) != 0)
        return fail_with(-1, ENXIO);
    int fd = -1;
    for (const struct addrinfo *address = addresses; address && fd < 0; address = address->ai_next)
        fd = connect_to(address, patience);
    int error = errno;
    freeaddrinfo(addresses);
    snprintf(device->identity.text, sizeof device->identity.text, "%s", text);
    return fd >= 0 ? fd : fail_with(-1, error);
}

static void open_device(struct device *device, const char *path, uint32_t patience)
{
    device->is_socket = strncmp(path, TCP_PREFIX, strlen(TCP_PREFIX)) == 0;
    device->fd = device->is_socket ? open_socket(device, path + strlen(TCP_PREFIX), patience)
                                   : open_terminal(device, path);
    device->is_open = device->fd >= 0;
    if (!device->is_open)
        return;
    MD_Open(&(MD_Port){write_device, read_device, device});
    if (strcmp(device->identity.text, device->closed_while_behind.text) == 0)
        md_client_fall_behind();
}

/* A silent connection may be dead, but a serial port is opened anew only if it has hung up, since
 * that drops DTR. The pause keeps a program that polls in a loop from spinning. */
static void reopen_device(void)
{
    struct device *device = selected_device();
    int error = errno;
    if (device->is_open && !device->is_socket && wait_for(device->fd, 0, 0) == 0)
        return;
    MD_CloseCom();
    poll(NULL, 0, RECONNECT_PAUSE);
    open_device(device, device->path, RECONNECT_PATIENCE);
    MD_SetReconnect(reopen_device);
    if (device->is_open)
        errno = error;
}

static uint32_t milliseconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint32_t)now.tv_sec * 1000U + (uint32_t)(now.tv_nsec / 1000000);
}

MD_Status MD_OpenDevice(const char *path, uint32_t baud, MD_ComFormat format)
{
    struct device *device = selected_device();
    MD_CloseCom();
    bool is_kept =
        snprintf(device->path, sizeof device->path, "%s", path) < (int)sizeof device->path;
    device->baud = baud;
    device->format = format;
    open_device(device, path, CONNECT_PATIENCE);
    MD_SetClock(milliseconds_now);
    MD_SetReconnect(is_kept ? reopen_device : NULL);
    return md_client_report(device->is_open ? MD_Status_Success : MD_Status_PortError);
}

MD_Status MD_OpenCom(int channel, uint32_t baud, MD_ComFormat format)
{
    const char *chosen = getenv("MDISPLAY_PORT");
    char path[32];
    snprintf(path, sizeof path, "/dev/ttyS%d", channel);
    return MD_OpenDevice(chosen && *chosen ? chosen : path, baud, format);
}

void MD_CloseCom(void)
{
    struct device *device = selected_device();
    bool is_behind = md_client_is_behind(); /* first, since it ends a batch */
    if (device->is_open) {
        device->closed_while_behind = is_behind ? device->identity : (struct port_identity){""};
        close(device->fd);
    }
    device->is_open = false;
    MD_Open(NULL);
}
