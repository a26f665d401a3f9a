/* Lines, shapes and text through the PTY, to two daemons in turn. */
#include "base/util.h"
#include "protocol/mdisplay/encode.h"
#include "tests/bench/bench.h"
#include "tests/unit/check.h"

enum { WIDTH = 800, HEIGHT = 480, DRAWINGS = 10000, COMMANDS = 2 * DRAWINGS };

static struct md_command commands[COMMANDS];

static struct {
    uint8_t bytes[COMMANDS * 48];
    size_t length;
    uint8_t ack[MD_REPLY_MAX];
    size_t ack_length;
} wire;

static struct md_command random_drawing(uint64_t *seed)
{
    static const uint8_t opcodes[] = {MD_OP_DRAW_LINE,      MD_OP_DRAW_LINE,   MD_OP_FILL_RECTANGLE,
                                      MD_OP_DRAW_RECTANGLE, MD_OP_FILL_CIRCLE, MD_OP_DRAW_CIRCLE,
                                      MD_OP_FILL_TEXT,      MD_OP_FILL_TEXT};
    static const char *const texts[] = {"23.5 kPa", "Pump 2", "1480", "Running", "12:45:09"};
    uint8_t opcode = opcodes[random_in(seed, 0, ARRAY_LENGTH(opcodes) - 1)];
    struct md_command command = {.spec = md_spec_by_opcode(opcode), .count = 3};
    union md_value *args = command.args;
    args[0].real = random_in(seed, 0, WIDTH - 100);
    args[1].real = random_in(seed, 30, HEIGHT - 50);
    if (opcode == MD_OP_FILL_TEXT) {
        args[2].text = texts[random_in(seed, 0, ARRAY_LENGTH(texts) - 1)];
    } else if (opcode == MD_OP_FILL_CIRCLE || opcode == MD_OP_DRAW_CIRCLE) {
        args[2].real = random_in(seed, 4, 50);
    } else {
        bool is_line = opcode == MD_OP_DRAW_LINE;
        command.count = 4;
        args[2].real =
            is_line ? args[0].real + random_in(seed, -100, 100) : random_in(seed, 8, 160);
        args[3].real = is_line ? args[1].real + random_in(seed, -100, 100) : random_in(seed, 8, 80);
    }
    return command;
}

static void put(void *context, uint8_t byte)
{
    (void)context;
    require(wire.length < sizeof wire.bytes, "room for the stream");
    wire.bytes[wire.length++] = byte;
}

static void draw_through_pty(void *fd)
{
    host_exchange(*(int *)fd, wire.bytes, wire.length, wire.ack, wire.ack_length, COMMANDS);
}

static void make_stream(bool binary)
{
    struct md_mode mode = {.binary = binary};
    uint64_t seed = 1;
    for (size_t i = 0; i < COMMANDS; i++) {
        commands[i] = i % 2 ? random_drawing(&seed)
                            : (struct md_command){md_spec_by_opcode(MD_OP_COLOR), 1,
                                                  .args[0].word = random_next(&seed) >> 8};
        require(md_encode_command(&commands[i], mode, (struct md_sink){put, NULL}), "an encoding");
    }
    wire.ack_length = md_encode_reply(0, mode, wire.ack);
}

/* A turn is long, so that it has its share of whatever a daemon does only now and then. */
void bench_streams(const char *pty, const char *other_pty, bool binary)
{
    int fds[] = {host_open(pty), host_open(other_pty)};
    const struct contender contenders[] = {{draw_through_pty, &fds[0], 10},
                                           {draw_through_pty, &fds[1], 10}};
    make_stream(binary);
    race(contenders, ARRAY_LENGTH(contenders), 11);
}
