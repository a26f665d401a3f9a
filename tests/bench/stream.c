/* Lines, shapes and text through the PTY, against plain Cairo making the same drawing calls. */
#include "base/util.h"
#include "protocol/mdisplay/encode.h"
#include "tests/bench/bench.h"
#include "tests/unit/check.h"

#include <cairo.h>
#include <math.h>
#include <stdio.h>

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

static void draw_one(cairo_t *cairo, uint8_t opcode, const union md_value *args)
{
    switch (opcode) {
    case MD_OP_COLOR:
        cairo_set_source_rgb(cairo, (args->word >> 16) / 255.0, (args->word >> 8 & 0xFF) / 255.0,
                             (args->word & 0xFF) / 255.0);
        return;
    case MD_OP_FILL_TEXT:
        cairo_move_to(cairo, args[0].real, args[1].real);
        cairo_show_text(cairo, args[2].text);
        cairo_new_path(cairo);
        return;
    case MD_OP_DRAW_LINE:
        cairo_move_to(cairo, args[0].real, args[1].real);
        cairo_line_to(cairo, args[2].real, args[3].real);
        break;
    case MD_OP_FILL_CIRCLE:
    case MD_OP_DRAW_CIRCLE:
        cairo_arc(cairo, args[0].real, args[1].real, args[2].real, 0, 2 * M_PI);
        break;
    default:
        cairo_rectangle(cairo, args[0].real, args[1].real, args[2].real, args[3].real);
    }
    if (opcode == MD_OP_FILL_CIRCLE || opcode == MD_OP_FILL_RECTANGLE)
        cairo_fill(cairo);
    else
        cairo_stroke(cairo);
}

static void draw_with_cairo(void *cairo)
{
    for (size_t i = 0; i < COMMANDS; i++)
        draw_one(cairo, commands[i].spec->opcode, commands[i].args);
}

/* In the display's power-on state. */
static cairo_t *create_cairo(cairo_surface_t *surface)
{
    cairo_t *cairo = cairo_create(surface);
    cairo_font_options_t *options = cairo_font_options_create();
    cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
    cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
    cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
    cairo_set_font_options(cairo, options);
    cairo_font_options_destroy(options);
    cairo_select_font_face(cairo, "Liberation Sans", CAIRO_FONT_SLANT_NORMAL,
                           CAIRO_FONT_WEIGHT_NORMAL);
    cairo_set_font_size(cairo, 32);
    cairo_set_line_width(cairo, 1);
    return cairo;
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

void bench_stream(const char *pty, bool binary, const char *cairo_picture)
{
    int fd = host_open(pty);
    make_stream(binary);
    cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_RGB24, WIDTH, HEIGHT);
    cairo_t *cairo = create_cairo(surface);
    const struct contender contenders[] = {{draw_through_pty, &fd, 1}, {draw_with_cairo, cairo, 1}};
    race(contenders, ARRAY_LENGTH(contenders), 15);
    printf("%zu", wire.length);
    require(cairo_surface_write_to_png(surface, cairo_picture) == CAIRO_STATUS_SUCCESS, "a PNG");
    cairo_destroy(cairo);
    cairo_surface_destroy(surface);
}
