/* An MD_Port over a terminal device. */
#include "client/connection.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>
#ifdef __linux__
#include <linux/serial.h>
#include <sys/ioctl.h>
#endif

#define WRITE_PATIENCE 60000 /* milliseconds; a busy display reads late */

static int device = -1;
static dev_t closed_while_behind; /* reopening a port does not stop a late reply */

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
        ssize_t written = write(device, bytes, length);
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
            errno = EIO;
        if (errno != EAGAIN && errno != EINTR)
            return -1;
        if (milliseconds > 0)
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

static dev_t device_number(void)
{
    struct stat status;
    return fstat(device, &status) == 0 ? status.st_rdev : 0;
}

MD_Status MD_OpenDevice(const char *path, uint32_t baud, MD_ComFormat format)
{
    static const MD_Port port = {write_device, read_device, NULL};
    MD_CloseCom();
    device = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (device >= 0 && configure_device(baud, format)) {
        ask_for_low_latency();
        MD_Open(&port);
        if (device_number() == closed_while_behind)
            md_client_fall_behind();
        return MD_Status_Success;
    }
    int error = errno;
    MD_CloseCom();
    errno = error;
    return md_client_report(MD_Status_PortError);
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
        closed_while_behind = md_client_is_behind() ? device_number() : 0;
        close(device);
    }
    device = -1;
    MD_Open(NULL);
}
