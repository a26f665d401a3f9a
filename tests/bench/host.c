#include "tests/bench/bench.h"

#include <fcntl.h>
#include <poll.h>
#include <termios.h>
#include <unistd.h>

#define PATIENCE_MS 60000

int host_open(const char *path)
{
    struct termios modes;
    int fd = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    require(fd >= 0 && tcgetattr(fd, &modes) == 0, "a terminal");
    cfmakeraw(&modes);
    require(tcsetattr(fd, TCSANOW, &modes) == 0, "raw mode");
    return fd;
}

void host_exchange(int fd, const uint8_t *commands, size_t length, const uint8_t *reply,
                   size_t reply_length, size_t reply_count)
{
    size_t written = 0;
    for (size_t received = 0; received < reply_length * reply_count;) {
        uint8_t bytes[4096];
        ssize_t count = written < length ? write(fd, commands + written, length - written) : 0;
        written += count > 0 ? (size_t)count : 0;
        struct pollfd port = {fd, written < length ? POLLIN | POLLOUT : POLLIN, 0};
        require(poll(&port, 1, PATIENCE_MS) == 1 && !(port.revents & POLLHUP), "a reply");
        count = port.revents & POLLIN ? read(fd, bytes, sizeof bytes) : 0;
        for (ssize_t i = 0; i < count; i++)
            require(bytes[i] == reply[received++ % reply_length], "an Ack");
    }
}
