/* A screen's updates through the PTYs of two daemons, against bare Cairo. */
#include "base/util.h"
#include "tests/bench/bench.h"
#include "tests/bench/cairo_peer.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>

#define ACK "\nAck 0000\r"

struct wire {
    int fd;
    uint8_t bytes[4 * MIB];
    size_t length, command_count;
};

static void draw_through_pty(void *context)
{
    const struct wire *wire = context;
    host_exchange(wire->fd, wire->bytes, wire->length, (const uint8_t *)ACK, strlen(ACK),
                  wire->command_count);
}

static void open_wire(struct wire *wire, const char *folder)
{
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/updates.wire", folder);
    FILE *stream = fopen(path, "re");
    require(stream, path);
    wire->length = fread(wire->bytes, 1, sizeof wire->bytes, stream);
    require(feof(stream), "room for the stream");
    fclose(stream);
    for (size_t i = 0; i < wire->length; i++)
        wire->command_count += wire->bytes[i] == '\r';
    snprintf(path, sizeof path, "%s/tty", folder);
    wire->fd = host_open(path);
}

void bench_screen(const char *folder, const char *other_folder, int density)
{
    static struct wire wires[2];
    open_wire(&wires[0], folder);
    open_wire(&wires[1], other_folder);
    cairo_peer_prepare(folder, density);
    const struct contender contenders[] = {{draw_through_pty, &wires[0], 1},
                                           {draw_through_pty, &wires[1], 1},
                                           {cairo_peer_draw_updates, NULL, 1}};
    race(contenders, ARRAY_LENGTH(contenders), 5);
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/cairo.png", folder);
    cairo_peer_save(path);
}
