/* Each parser, fuzzed through its renderer. FUZZ_TARGET names one, and FUZZ_CARD is its card.
 * An input's first byte picks a variant of the set-up. */
#include "daemon/clock.h"
#include "daemon/device/device.h"
#include "protocol/mdisplay/encode.h"
#include "render/pixels.h"
#include "render/text/system_fonts.h"
#include "tests/unit/skip_ahead.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#define SIZE "96x64"
#define REQUIRE(condition) ((condition) ? (void)0 : abort())

enum variant {
    VARIANT_STRICT = 1,
    VARIANT_LINE_ERROR = 2,
    VARIANT_PAUSES = 4,
    VARIANT_CHECKSUM = 8 | 16, /* both bits, since few mutations keep a checksum right */
};

int LLVMFuzzerInitialize(void);
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length);

static struct options options;
static uint8_t last_reply[64];
static size_t last_reply_length;

static void keep_reply(void *context, const uint8_t *bytes, size_t length, bool is_reply)
{
    (void)context;
    (void)is_reply;
    memcpy(last_reply, bytes, length);
    last_reply_length = length;
}

static void read_complaint(void *context, const char *problem)
{
    (void)context;
    REQUIRE(strlen(problem) > 0);
}

static void write_to_card(const char *name, const void *bytes, size_t length)
{
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/%s", getenv("FUZZ_CARD"), name);
    FILE *stream = fopen(path, "we");
    REQUIRE(stream && fwrite(bytes, 1, length, stream) == length && fclose(stream) == 0);
}

static struct device *power_on(const char *model, const char *option)
{
    char *argv[] = {"fuzz",
                    "--replay",
                    "-",
                    "--model",
                    (char *)model,
                    "--card",
                    getenv("FUZZ_CARD"),
                    "--state",
                    getenv("FUZZ_CARD"),
                    (char *)option,
                    "--size",
                    SIZE};
    bool is_colour = strcmp(model, DEFAULT_MODEL) == 0;
    struct device *device = NULL;
    struct cause cause;
    REQUIRE(options_parse(&options, is_colour ? 12 : 10, argv, &cause) >= 0);
    REQUIRE(device_create(&device, &options, read_complaint, NULL, &cause) == 0);
    device->send = keep_reply;
    return device;
}

static void feed_in_pieces(struct device *device, unsigned variant, const uint8_t *bytes,
                           size_t length)
{
    enum { PIECE = 61 };
    for (size_t at = 0; at < length; at += PIECE) {
        feed_skipping_ahead(device, bytes + at, min_size(PIECE, length - at));
        if (at == PIECE && (variant & VARIANT_LINE_ERROR))
            device->ops->line_error(device);
        device->now += variant & VARIANT_PAUSES ? 1100 * MILLISECOND : MILLISECOND;
        device_step(device);
        device_present(device);
        screen_compose(device->screen);
    }
}

/* Fails if a command drew where it recorded no damage. */
static void check_frame(struct screen *screen)
{
    screen_freeze(screen, false);
    screen_compose(screen);
    for (int y = 0; y < screen->height && !screen->dots; y++) {
        uint32_t row[96] = {0};
        uint32_t expected[ARRAY_LENGTH(row)];
        for (size_t i = 0; i < screen->layer_count; i++) {
            const struct layer *layer = screen->layers[i];
            box_t part = box_intersect(box_move(layer_bounds(layer), layer->x, layer->y),
                                       box_at(0, y, screen->width, 1));
            if (layer->visible && !box_is_empty(part))
                row_blend(row + part.x1, layer_pixel(layer, part.x1 - layer->x, y - layer->y),
                          (size_t)box_width(part));
        }
        row_reduce_to_565(expected, row, (size_t)screen->width);
        REQUIRE(memcmp(expected, screen_pixel(screen, 0, y), (size_t)screen->width * 4) == 0);
    }
}

static void power_off(struct device *device)
{
    device->ops->end_of_input(device);
    device_present(device);
    check_frame(device->screen);
    device_destroy(device);
    options_finish(&options);
}

static void feed_byte(void *device, uint8_t byte)
{
    feed_skipping_ahead(device, &byte, 1);
}

static void check_that_it_still_draws(struct device *device, struct md_mode mode)
{
    const struct md_command ellipse = {md_spec_by_opcode(MD_OP_FILL_ELLIPSE), 4, .args[2].real = 9,
                                       .args[3].real = 5};
    uint8_t ack[MD_REPLY_MAX];
    /* A DLE left dangling may take the first frame with it. */
    for (int tries = mode.binary ? 2 : 1; tries > 0; tries--) {
        last_reply_length = 0;
        md_encode_command(&ellipse, mode, (struct md_sink){feed_byte, device});
    }
    REQUIRE(last_reply_length == md_encode_reply(0, mode, ack) &&
            memcmp(last_reply, ack, last_reply_length) == 0);
}

static const char *strictness(unsigned variant)
{
    return variant & VARIANT_STRICT ? "--strict" : "--strict=no";
}

static void fuzz_wire(const char *protocol, unsigned variant, const uint8_t *bytes, size_t length)
{
    struct md_mode mode = {strcmp(protocol, "Binary") == 0,
                           (variant & VARIANT_CHECKSUM) == VARIANT_CHECKSUM};
    char init[100];
    snprintf(init, sizeof init, "Protocol %s\nOrientation %u\n%s", protocol, variant / 64 * 90,
             mode.checksum ? "EnableChecksum" : "");
    write_to_card("init.txt", init, strlen(init));
    struct device *device = power_on(DEFAULT_MODEL, strictness(variant));
    feed_in_pieces(device, variant, bytes, length);
    check_that_it_still_draws(device, mode);
    power_off(device);
}

/* The input is init.txt, and then a script. Each skips or stops at what is the other's. */
static void fuzz_script(const char *model, unsigned variant, const uint8_t *bytes, size_t length)
{
    write_to_card("init.txt", bytes, length);
    struct device *device = power_on(model, strictness(variant));
    struct task *task = &device->tasks[ORIGIN_SCRIPT];
    FILE *stream = fmemopen((void *)bytes, length, "r");
    REQUIRE(stream && task_start_script(task, stream, "script", &task->cause) == 0);
    while (task->active)
        step_skipping_ahead(device);
    REQUIRE(task->error == 0 || task->cause.text[0]);
    power_off(device);
}

static void fuzz_misung(const char *model, unsigned variant, const uint8_t *bytes, size_t length)
{
    write_to_card("msmf320240.settings", "", 0); /* forgets what the last input saved */
    struct device *device = power_on(model, strictness(0));
    feed_in_pieces(device, variant, bytes, length);
    power_off(device);
}

static void fuzz_hd44780(const char *unused, unsigned variant, const uint8_t *bytes, size_t length)
{
    static const char *const models[] = {"hd44780-8x1",  "hd44780-16x1-split", "hd44780-16x1-5x10",
                                         "hd44780-16x2", "hd44780-16x4",       "hd44780-20x2",
                                         "hd44780-20x4", "hd44780-40x2"};
    (void)unused;
    struct device *device = power_on(models[variant / 32],
                                     variant & VARIANT_STRICT ? "--charset=a02" : "--charset=a00");
    feed_in_pieces(device, variant, bytes, length);
    power_off(device);
}

static void fuzz_page(const char *model, unsigned variant, const uint8_t *bytes, size_t length)
{
    write_to_card("I00001.bmp", bytes, length);
    fuzz_misung(model, variant, (const uint8_t *)"\033I\001\001", 4);
}

int LLVMFuzzerInitialize(void)
{
    return atexit(system_fonts_release);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    static const struct {
        const char *name;
        void (*run)(const char *detail, unsigned variant, const uint8_t *bytes, size_t length);
        const char *detail;
    } targets[] = {
        {"text", fuzz_wire, "UTF-8"},           {"binary", fuzz_wire, "Binary"},
        {"script", fuzz_script, DEFAULT_MODEL}, {"msmf320240", fuzz_misung, "msmf320240"},
        {"mm21ce", fuzz_misung, "mm21ce"},      {"hd44780", fuzz_hd44780, NULL},
        {"bmp", fuzz_page, "msmf320240"},
    };
    const char *name = getenv("FUZZ_TARGET");
    for (size_t i = 0; name && i < ARRAY_LENGTH(targets); i++) {
        if (strcmp(name, targets[i].name) != 0)
            continue;
        if (length > 1)
            targets[i].run(targets[i].detail, bytes[0], bytes + 1, length - 1);
        return 0;
    }
    abort();
}
