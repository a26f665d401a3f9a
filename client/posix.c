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
#include <unistd.h>
#ifdef __linux__
#include <linux/serial.h>
#include <sys/ioctl.h>
#endif

#define WRITE_PATIENCE 60000  /* milliseconds; a busy display reads late */
#define CONNECT_PATIENCE 5000 /* for each address of a name */
#define TCP_PREFIX "tcp:"
#define HOST_NAME_SIZE 256

struct port_identity {
    char text[HOST_NAME_SIZE + sizeof "[]:65535"];
};

static int device = -1;
static bool is_socket;
static struct port_identity identity;
/* Reopening a port does not stop a late reply, nor does reconnecting to a serial device server. */
static struct port_identity closed_while_behind;

static int wait_for(short events, uint32_t milliseconds)
{
    struct pollfd waiting = {device, events, 0};
    int result;
    do
        result = poll(&waiting, 1, milliseconds > INT_MAX ? -1 : (int)milliseconds);
    while (result < 0 && errno == EINTR);
    return result;
}

static bool write_device(void *context, const uint8_t *bytes, size_t length)
{
    (void)context;
    while (length > 0) {
        ssize_t written =
            is_socket ? send(device, bytes, length, MSG_NOSIGNAL) : write(device, bytes, length);
        if (written > 0) {
            bytes += written;
            length -= (size_t)written;
        } else if ((errno != EAGAIN && errno != EINTR) || wait_for(POLLOUT, WRITE_PATIENCE) <= 0) {
            return false;
        }
    }
    return true;
}

static int read_device(void *context, uint8_t *byte, uint32_t milliseconds)
{
    (void)context;
    for (;;) {
        ssize_t length = read(device, byte, 1);
        if (length > 0)
            return 1;
        if (length == 0)
            errno = is_socket ? ECONNRESET : EIO;
        if (errno != EAGAIN && errno != EINTR)
            return -1;
        if (milliseconds > 0 && !is_socket)
            tcdrain(device); /* on a slow line, the time starts when the command is out */
        int result = wait_for(POLLIN, milliseconds);
        if (result <= 0)
            return result;
    }
}

static bool configure_device(uint32_t baud, MD_ComFormat format)
{
    struct termios modes;
    int parity = (int)format % 3;
    if (tcgetattr(device, &modes) < 0)
        return false;
    cfmakeraw(&modes);
    modes.c_iflag &= ~(tcflag_t)(IXOFF | INPCK);
    modes.c_cflag &= ~(tcflag_t)(PARODD | CSTOPB | CRTSCTS);
    modes.c_cflag |= CREAD | CLOCAL | (parity ? PARENB : 0) | (parity == 1 ? PARODD : 0) |
                     (format >= com8N2 ? CSTOPB : 0);
    if (cfsetspeed(&modes, baud) < 0)
        return false;
    /* A PTY has no parity, and the C library then reports EINVAL though all else was set. */
    return tcsetattr(device, TCSANOW, &modes) == 0 || (errno == EINVAL && parity);
}

/* An FTDI adapter holds each reply back for 16 ms otherwise. */
static void ask_for_low_latency(void)
{
#ifdef __linux__
    struct serial_struct settings;
    if (ioctl(device, TIOCGSERIAL, &settings) == 0) {
        settings.flags |= ASYNC_LOW_LATENCY;
        ioctl(device, TIOCSSERIAL, &settings);
    }
#endif
}

static bool fail_with(int error)
{
    if (device >= 0)
        close(device);
    device = -1;
    errno = error;
    return false;
}

static bool open_terminal(const char *path, uint32_t baud, MD_ComFormat format)
{
    struct stat status;
    device = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (device < 0 || !configure_device(baud, format) || fstat(device, &status) < 0)
        return fail_with(errno);
    ask_for_low_latency();
    snprintf(identity.text, sizeof identity.text, "%jx", (uintmax_t)status.st_rdev);
    return true;
}

static bool connect_to(const struct addrinfo *address)
{
    static const int on = 1;
    int error = ETIMEDOUT;
    socklen_t size = sizeof error;
    device = socket(address->ai_family, SOCK_STREAM, 0);
    if (device < 0 || fcntl(device, F_SETFD, FD_CLOEXEC) < 0 ||
        fcntl(device, F_SETFL, O_NONBLOCK) < 0)
        return fail_with(errno);
    /* A long command goes out in pieces, which must not wait for each other. */
    setsockopt(device, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
    if (connect(device, address->ai_addr, address->ai_addrlen) < 0 && errno != EINPROGRESS)
        return fail_with(errno);
    if (wait_for(POLLOUT, CONNECT_PATIENCE) > 0)
        getsockopt(device, SOL_SOCKET, SO_ERROR, &error, &size);
    return error == 0 ? true : fail_with(error);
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

static bool open_socket(const char *text)
{
    static const struct addrinfo wanted = {.ai_flags = AI_NUMERICSERV, .ai_socktype = SOCK_STREAM};
    struct addrinfo *addresses;
    char host[HOST_NAME_SIZE];
    const char *port = split_address(text, host);
    if (!port)
        return fail_with(EINVAL);
    if (getaddrinfo(host, port, &wanted, &addresses) != 0)
        return fail_with(ENXIO);
    const struct addrinfo *address = addresses;
    while (address && !connect_to(address))
        address = address->ai_next;
    int error = errno;
    freeaddrinfo(addresses);
    snprintf(identity.text, sizeof identity.text, "%s", text);
    return device >= 0 ? true : fail_with(error);
}

MD_Status MD_OpenDevice(const char *path, uint32_t baud, MD_ComFormat format)
{
    static const MD_Port port = {write_device, read_device, NULL};
    MD_CloseCom();
    is_socket = strncmp(path, TCP_PREFIX, strlen(TCP_PREFIX)) == 0;
    bool is_open =
        is_socket ? open_socket(path + strlen(TCP_PREFIX)) : open_terminal(path, baud, format);
    if (!is_open)
        return md_client_report(MD_Status_PortError);
    MD_Open(&port);
    if (strcmp(identity.text, closed_while_behind.text) == 0)
        md_client_fall_behind();
    return MD_Status_Success;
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
    if (device >= 0) {
        closed_while_behind = md_client_is_behind() ? identity : (struct port_identity){""};
        close(device);
    }
    device = -1;
    MD_Open(NULL);
}
