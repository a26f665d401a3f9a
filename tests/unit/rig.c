#include "tests/unit/rig.h"

#include "render/image/png_write.h"
#include "render/text/system_fonts.h"

#include <dirent.h>
#include <unistd.h>

static void keep_reply(struct outlet *outlet, const uint8_t *bytes, size_t length, bool is_reply)
{
    struct rig *rig = CONTAINER_OF(outlet, struct rig, outlet);
    (void)is_reply;
    assert_true(rig->reply_length + length < sizeof rig->replies);
    memcpy(rig->replies + rig->reply_length, bytes, length);
    rig->reply_length += length;
}

static void keep_remark(struct outlet *outlet, enum remark remark, const void *kind,
                        const char *text)
{
    struct rig *rig = CONTAINER_OF(outlet, struct rig, outlet);
    size_t used = strlen(rig->complaints);
    (void)kind;
    if (remark == REMARK_COMPLAINT)
        snprintf(rig->complaints + used, sizeof rig->complaints - used, "%s\n", text);
    else
        snprintf(rig->news, sizeof rig->news, "%s", text);
}

static void keep_outcome(struct outlet *outlet, const struct outcome *outcome)
{
    struct rig *rig = CONTAINER_OF(outlet, struct rig, outlet);
    rig->error = outcome->error;
    if (outcome->error)
        rig->cause = *outcome->cause;
    if (outcome->origin == ORIGIN_HOST && !outcome->in_script) {
        rig->commands++;
        rig->refused += outcome->error != 0;
    }
}

static void create_display(struct rig *rig, uint64_t now)
{
    struct cause cause;
    if (display_create(&rig->display, &rig->options.display, &rig->outlet, now, &cause) < 0) {
        print_error("%s\n", cause.text);
        abort();
    }
    rig->display->host = HOST_FREE;
}

static struct rig *create(const char *model, const char *init, const char *option)
{
    struct rig *rig = malloc(sizeof *rig);
    struct cause cause;
    if (!rig)
        abort();
    *rig = (struct rig){.outlet = {NULL, keep_reply, keep_outcome, keep_remark, false},
                        .card = "/tmp/mdisplayd-test-XXXXXX"};
    assert_non_null(mkdtemp(rig->card));
    if (init)
        rig_write_file(rig, "init.txt", init, strlen(init));
    char *argv[] = {
        "test",    "--replay",     "-",       "--model", (char *)model,   "--card",
        rig->card, (char *)option, "--state", rig->card, "--mono-colors", "FFFFFF,000000"};
    if (options_parse(&rig->options, ARRAY_LENGTH(argv), argv, &cause) < 0) {
        print_error("%s\n", cause.text);
        abort();
    }
    create_display(rig, SECOND);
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
    assert_int_equal(system_font_find(FONTS_INSTALLED, SYSTEM_FONT_SANS, &font, &cause), 0);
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
    let_time_pass(rig->display, microseconds);
}

void rig_apply(struct rig *rig, enum event_kind kind, int value)
{
    apply_now(rig->display,
              (struct event){kind, kind <= EVENT_HOST_LEFT ? ORIGIN_HOST : ORIGIN_DAEMON,
                             .value = value});
}

void rig_start_up(struct rig *rig, const char *script)
{
    rig_write_file(rig, "startup", script, strlen(script));
    snprintf(rig->startup, sizeof rig->startup, "%s/startup", rig->card);
    rig->display->config.startup = rig->startup;
    apply_now(rig->display, (struct event){.kind = EVENT_START, .origin = ORIGIN_STARTUP});
    assert_false(display_takes_input(rig->display));
    rig_advance(rig, 0);
}

void rig_touch(struct rig *rig, enum touch_phase phase, int x, int y)
{
    apply_now(rig->display,
              (struct event){EVENT_TOUCH, ORIGIN_TOUCH, .value = (int)phase, .x = x, .y = y});
}

int rig_type(struct rig *rig, const char *line)
{
    struct task *task = &rig->display->tasks[ORIGIN_WORKBENCH];
    apply_now(rig->display, (struct event){.kind = EVENT_START, .origin = ORIGIN_WORKBENCH});
    task_queue_line(task, &(struct script_line){.text = line, .length = strlen(line)});
    while (task->active)
        display_skip_ahead(rig->display);
    return rig->error;
}

void rig_restart(struct rig *rig)
{
    struct display *old = rig->display;
    char *bytes;
    size_t length;
    struct archive saved = {.stream = open_memstream(&bytes, &length)};
    display_archive(old, &saved);
    fclose(saved.stream);
    create_display(rig, old->now);
    display_destroy(old);
    struct archive loaded = {.next = (uint8_t *)bytes, .format = ARCHIVE_FORMAT, .length = length};
    display_archive(rig->display, &loaded);
    assert_true(loaded.error == 0 && loaded.length == 0);
    free(bytes);
    rig_apply(rig, EVENT_RESTART, false);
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
    return rig->cause.text;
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
