#include "tests/unit/rig.h"

#include "daemon/system/clock.h"
#include "render/image/png_write.h"
#include "render/text/system_fonts.h"
#include "tests/unit/skip_ahead.h"

#include <dirent.h>
#include <unistd.h>

static void keep_reply(void *context, const uint8_t *bytes, size_t length, bool is_reply)
{
    struct rig *rig = context;
    (void)is_reply;
    assert_true(rig->reply_length + length < sizeof rig->replies);
    memcpy(rig->replies + rig->reply_length, bytes, length);
    rig->reply_length += length;
}

static void keep_complaint(void *context, const char *problem)
{
    struct rig *rig = context;
    size_t used = strlen(rig->complaints);
    snprintf(rig->complaints + used, sizeof rig->complaints - used, "%s\n", problem);
}

static struct rig *create(const char *model, const char *init, const char *option)
{
    struct rig *rig = malloc(sizeof *rig);
    struct cause cause;
    if (!rig)
        abort();
    *rig = (struct rig){.card = "/tmp/mdisplayd-test-XXXXXX"};
    assert_non_null(mkdtemp(rig->card));
    if (init)
        rig_write_file(rig, "init.txt", init, strlen(init));
    char *argv[] = {
        "test",    "--replay",     "-",       "--model", (char *)model,   "--card",
        rig->card, (char *)option, "--state", rig->card, "--mono-colors", "FFFFFF,000000"};
    if (options_parse(&rig->options, ARRAY_LENGTH(argv), argv, &cause) < 0 ||
        display_create(&rig->display, &rig->options, keep_complaint, rig, &cause) < 0) {
        print_error("%s\n", cause.text);
        abort();
    }
    rig->display->send = keep_reply;
    rig->display->send_context = rig;
    return rig;
}

struct rig *rig_create(const char *model, const char *init)
{
    return create(model, init, "--strict=no");
}

struct rig *rig_create_strict(const char *init)
{
    return create(DEFAULT_MODEL, init, "--strict");
}

struct rig *rig_create_dense(int density)
{
    static const char *const options[] = {"--density=1", "--density=2", "--density=3",
                                          "--density=4"};
    return create("mdp043n", NULL, options[density - 1]);
}

struct rig *rig_create_backpack(const char *model, const char *backpack)
{
    char option[32];
    snprintf(option, sizeof option, "--backpack=%s", backpack);
    return create(model, NULL, option);
}

void rig_destroy(struct rig *rig)
{
    display_destroy(rig->display);
    options_finish(&rig->options);
    DIR *folder = opendir(rig->card);
    for (const struct dirent *entry; folder && (entry = readdir(folder));)
        unlinkat(dirfd(folder), entry->d_name, 0);
    if (folder)
        closedir(folder);
    rmdir(rig->card);
    free(rig);
}

void rig_write_file(const struct rig *rig, const char *name, const void *bytes, size_t length)
{
    char path[256];
    snprintf(path, sizeof path, "%s/%s", rig->card, name);
    FILE *stream = fopen(path, "we");
    assert_non_null(stream);
    assert_int_equal(fwrite(bytes, 1, length, stream), length);
    fclose(stream);
}

void rig_write_png(const struct rig *rig, const char *name, struct screen *picture)
{
    char *bytes;
    size_t length;
    FILE *stream = open_memstream(&bytes, &length);
    assert_int_equal(screen_write_png(picture, 1, stream), 0);
    fclose(stream);
    rig_write_file(rig, name, bytes, length);
    free(bytes);
}

void rig_write_sample_files(const struct rig *rig)
{
    struct screen *picture = screen_create(40, 30, false);
    struct font_file font;
    struct cause cause;
    memset(picture->layers[0]->pixels, 0x90, 2000);
    rig_write_png(rig, "a.png", picture);
    screen_destroy(picture);
    rig_write_file(rig, "a.txt", BYTES("Delay 1\nFillCircle 50 50 20"));

    static char font_bytes[MIB];
    assert_int_equal(system_font_find(SYSTEM_FONT_SANS, &font, &cause), 0);
    FILE *stream = fopen(font.path, "re");
    rig_write_file(rig, "a.ttf", font_bytes, fread(font_bytes, 1, sizeof font_bytes, stream));
    fclose(stream);
}

void rig_feed(struct rig *rig, const uint8_t *bytes, size_t length)
{
    feed_skipping_ahead(rig->display, bytes, length);
}

void rig_advance(struct rig *rig, uint64_t microseconds)
{
    uint64_t end = rig->display->now + microseconds;
    while (display_due(rig->display) <= end)
        step_skipping_ahead(rig->display);
    rig->display->now = end;
}

void rig_expect_replies(struct rig *rig, const uint8_t *bytes, size_t length)
{
    assert_int_equal(rig->reply_length, length);
    assert_memory_equal(rig->replies, bytes, length);
    rig->reply_length = 0;
}

unsigned rig_status(struct rig *rig, const char *command)
{
    rig->reply_length = 0;
    rig_feed(rig, (const uint8_t *)command, strlen(command));
    rig_feed(rig, BYTES("\r"));
    assert_int_equal(rig->reply_length, strlen("\nAck 0000\r"));
    rig->reply_length = 0;
    return (unsigned)strtoul((const char *)rig->replies + strlen("\nAck "), NULL, 16);
}

const char *rig_cause(const struct rig *rig)
{
    return rig->display->tasks[ORIGIN_HOST].cause.text;
}

void rig_run(struct rig *rig, const char *commands)
{
    while (*commands) {
        char command[512];
        size_t length = strcspn(commands, ";");
        snprintf(command, sizeof command, "%.*s", (int)length, commands);
        if (rig_status(rig, command) != 0)
            fail_msg("%s: %s", command, rig_cause(rig));
        commands += length + (commands[length] == ';');
    }
}

static struct screen *shown(struct rig *rig)
{
    display_present(rig->display);
    screen_compose(rig->display->screen);
    return rig->display->screen;
}

uint32_t rig_pixel(struct rig *rig, int x, int y)
{
    return *layer_dense_pixel(shown(rig)->frame, x, y) & 0xFFFFFF;
}

box_t rig_ink(struct rig *rig)
{
    const struct layer *frame = shown(rig)->frame;
    box_t dense = layer_dense_bounds(frame);
    box_t ink = {0};
    for (int y = 0; y < dense.y2; y++)
        for (int x = 0; x < dense.x2; x++)
            if (*layer_dense_pixel(frame, x, y) & 0xFFFFFF)
                ink = box_union(ink, box_at(x, y, 1, 1));
    return box_from_dense(ink, frame->density);
}

double rig_ink_area(struct rig *rig)
{
    const struct layer *frame = shown(rig)->frame;
    uint64_t green = 0;
    for (size_t i = 0; i < box_area(layer_dense_bounds(frame)); i++)
        green += frame->pixels[i] >> 8 & 0xFF;
    return (double)green / 255 / frame->density / frame->density;
}

bool rig_same_picture(struct rig *a, struct rig *b)
{
    const struct screen *first = shown(a);
    const struct screen *second = shown(b);
    return first->width == second->width && first->backlight == second->backlight &&
           first->density == second->density &&
           memcmp(first->frame->pixels, second->frame->pixels,
                  box_area(layer_dense_bounds(first->frame)) * 4) == 0;
}
