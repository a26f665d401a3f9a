/* A Ping's round trip, against another daemon's or a process that only echoes on a PTY. */
#include "base/util.h"
#include "tests/bench/bench.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define PING "\nPing\r"
#define ACK "\nAck 0000\r"

struct peer {
    int fd;
    const char *reply;
};

static void ping(void *context)
{
    const struct peer *peer = context;
    host_exchange(peer->fd, (const uint8_t *)PING, strlen(PING), (const uint8_t *)peer->reply,
                  strlen(peer->reply), 1);
}

static int start_echo(void)
{
    int master = posix_openpt(O_RDWR | O_NOCTTY);
    require(master >= 0 && unlockpt(master) == 0, "a PTY");
    int slave = host_open(ptsname(master));
    pid_t child = fork();
    require(child >= 0, "a process");
    if (child == 0) {
        char bytes[256];
        ssize_t length;
        close(slave);
        do
            length = read(master, bytes, sizeof bytes);
        while (length > 0 && write(master, bytes, (size_t)length) == length);
        _exit(0);
    }
    close(master);
    return slave;
}

void bench_ping(const char *pty, const char *other_pty)
{
    struct peer other =
        other_pty ? (struct peer){host_open(other_pty), ACK} : (struct peer){start_echo(), PING};
    struct peer display = {host_open(pty), ACK};
    const struct contender contenders[] = {{ping, &display, 500}, {ping, &other, 500}};
    race(contenders, ARRAY_LENGTH(contenders), 101);
    close(other.fd);
    wait(NULL);
}
