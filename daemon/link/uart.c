#include "daemon/link/uart.h"

#include "daemon/system/fd_store.h"

#include <asm/termbits.h> /* termios2, which has every baud rate; it clashes with <termios.h> */
#include <errno.h>
#include <fcntl.h>
#include <linux/serial.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <unistd.h>

static int explain_open_failure(const char *path, int error, struct cause *cause)
{
    if (error == ENOENT || error == ENODEV || error == ENXIO)
        return FAIL(cause, -ENOENT,
                    _("%s is absent; plug the adapter in, or enable the UART (enable_uart=1 in "
                      "config.txt on a Pi)"),
                    path);
    if (uart_find_rival(path, cause))
        return -EBUSY;
    bool is_locked = error == EBUSY || error == EWOULDBLOCK;
    if (error == EACCES && advice_is_for_sd_card())
        return FAIL(cause, -EACCES, _("no permission to open %s; choose another port"), path);
    if (error == EACCES)
        return FAIL(cause, -EACCES,
                    _("no permission to open %s; add this user to the group dialout"), path);
    if (is_locked && advice_is_for_sd_card())
        return FAIL(cause, -EBUSY, _("another program has locked %s; choose another port"), path);
    if (is_locked)
        return FAIL(cause, -EBUSY,
                    _("another program has locked %s; stop it (fuser -v %s names it)"), path, path);
    return FAIL(cause, -EIO, _("cannot open %s: %s"), path, strerror(error));
}

int uart_open(const char *path, struct cause *cause)
{
    int fd = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (fd < 0)
        return explain_open_failure(path, errno, cause);
    struct termios2 modes;
    int result = fd;
    if (ioctl(fd, TCGETS2, &modes) < 0)
        result = errno == EIO
                     ? FAIL(cause, -EIO, _("%s has no UART behind it; choose another port"), path)
                     : FAIL(cause, -ENOTTY, _("%s is not a serial port; choose another"), path);
    else if (flock(fd, LOCK_EX | LOCK_NB) < 0)
        result = explain_open_failure(path, errno, cause);
    if (result < 0)
        close(fd);
    return result;
}

int uart_inherit(const char *path)
{
    struct termios2 modes;
    int fd = fd_store_take(STORED_UART, path);
    if (fd < 0 || ioctl(fd, TCGETS2, &modes) == 0)
        return fd;
    close(fd);
    fd_store_forget(STORED_UART);
    return -1;
}

/* Rates with a code of their own keep it, so that stty shows them. */
static tcflag_t baud_code(uint32_t baud)
{
    static const uint32_t low[] = {50,   75,   110,  134,  150,  200,   300,  600,
                                   1200, 1800, 2400, 4800, 9600, 19200, 38400};
    static const uint32_t high[] = {57600,   115200,  230400,  460800,  500000,
                                    576000,  921600,  1000000, 1152000, 1500000,
                                    2000000, 2500000, 3000000, 3500000, 4000000};
    for (tcflag_t i = 0; i < ARRAY_LENGTH(low); i++) {
        if (low[i] == baud)
            return B50 + i;
        if (high[i] == baud)
            return B57600 + i;
    }
    return BOTHER;
}

static int compare(const struct termios2 *wanted, const struct termios2 *got, struct cause *cause)
{
    tcflag_t differs = wanted->c_cflag ^ got->c_cflag;
    if (labs((long)got->c_ospeed - (long)wanted->c_ospeed) * 40 > (long)wanted->c_ospeed)
        return FAIL(cause, -ENOTSUP,
                    _("the port runs at %u baud instead of %u; use another rate or port"),
                    got->c_ospeed, wanted->c_ospeed);
    if (differs & (wanted->c_cflag & PARENB ? PARENB | PARODD : PARENB))
        return FAIL(
            cause, -ENOTSUP,
            _("the port did not apply parity; a Pi's mini UART (ttyS0) has none, so use the "
              "full UART (dtoverlay=disable-bt) or a USB adapter"));
    if (differs & (CSTOPB | CSIZE))
        return FAIL(cause, -ENOTSUP,
                    _("the port did not apply the data and stop bits; use the full UART "
                      "(dtoverlay=disable-bt) or a USB adapter"));
    if (differs & CRTSCTS)
        return FAIL(
            cause, -ENOTSUP,
            _("the port refused RTS/CTS flow control; drop the rtscts option, or use a port "
              "that has those lines"));
    return 0;
}

static int enable_rs485(int fd, struct cause *cause)
{
    /* Keep the polarity and delays that the device tree gives. */
    struct serial_rs485 rs485 = {0};
    ioctl(fd, TIOCGRS485, &rs485);
    rs485.flags |= SER_RS485_ENABLED;
    if (!(rs485.flags & SER_RS485_RTS_AFTER_SEND))
        rs485.flags |= SER_RS485_RTS_ON_SEND;
    if (ioctl(fd, TIOCSRS485, &rs485) < 0 || !(rs485.flags & SER_RS485_ENABLED))
        return FAIL(cause, -ENOTSUP,
                    _("the port refused RS-485 mode; drop the rs485 option if the adapter switches "
                      "direction by itself"));
    return 0;
}

int uart_configure(int fd, const struct line_settings *line, const struct serial_options *options,
                   struct cause *cause)
{
    struct termios2 wanted = {
        .c_iflag = INPCK | PARMRK,
        .c_cflag = CS8 | CREAD | CLOCAL | baud_code(line->baud) |
                   (line->parity != PARITY_NONE ? PARENB : 0) |
                   (line->parity == PARITY_ODD ? PARODD : 0) | (line->stop_bits == 2 ? CSTOPB : 0) |
                   (options->rtscts ? CRTSCTS : 0),
        .c_cc[VMIN] = 1,
        .c_ispeed = line->baud,
        .c_ospeed = line->baud,
    };
    struct termios2 got;
    /* Setting a UART can garble the byte that is arriving, so leave one alone that is right. */
    bool is_set = ioctl(fd, TCGETS2, &got) == 0 && memcmp(&got, &wanted, sizeof got) == 0;
    if (!is_set && (ioctl(fd, TCSETS2, &wanted) < 0 || ioctl(fd, TCGETS2, &got) < 0))
        return FAIL(cause, -EIO, _("cannot set the port to %s: %s"), line_name(line).text,
                    strerror(errno));
    int rs485 = options->rs485 ? enable_rs485(fd, cause) : 0;
    int result = compare(&wanted, &got, cause);
    return result < 0 ? result : rs485;
}

void uart_ask_for_low_latency(int fd)
{
    struct serial_struct settings;
    if (ioctl(fd, TIOCGSERIAL, &settings) < 0 || (settings.flags & ASYNC_LOW_LATENCY))
        return;
    settings.flags |= ASYNC_LOW_LATENCY;
    ioctl(fd, TIOCSSERIAL, &settings);
}

bool uart_is_drained(int fd)
{
    int queued = 0;
    unsigned status = TIOCSER_TEMT;
    ioctl(fd, TIOCOUTQ, &queued);
    ioctl(fd, TIOCSERGETLSR, &status);
    return queued == 0 && (status & TIOCSER_TEMT);
}

void uart_discard_input(int fd)
{
    ioctl(fd, TCFLSH, TCIFLUSH);
}

bool uart_has_input(int fd)
{
    int waiting = 0;
    ioctl(fd, FIONREAD, &waiting);
    return waiting > 0;
}

unsigned uart_overruns(int fd)
{
    struct serial_icounter_struct counters = {0};
    ioctl(fd, TIOCGICOUNT, &counters);
    return (unsigned)counters.overrun + (unsigned)counters.buf_overrun;
}

void uart_commit_marked(struct input *input, uint8_t *space, size_t length)
{
    uint8_t *out = space;
    for (size_t i = 0; i < length; i++) {
        uint8_t byte = space[i];
        if (input->mark == MARK_ERROR) {
            input_commit_error(input);
            out++;
            input->mark = MARK_NONE;
        } else if (input->mark == MARK_BEGUN && byte == 0) {
            input->mark = MARK_ERROR;
        } else if (input->mark == MARK_NONE && byte == 0xFF) {
            input->mark = MARK_BEGUN;
        } else {
            *out++ = byte;
            input_commit(input, 1);
            input->mark = MARK_NONE;
        }
    }
}

void uart_discard_output(int fd)
{
    int queued = 0;
    if (ioctl(fd, TIOCOUTQ, &queued) == 0 && queued > 0)
        ioctl(fd, TCFLSH, TCOFLUSH);
}
