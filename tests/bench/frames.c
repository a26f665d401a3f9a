/* From the layers to a panel's buffer, against memcpy of that buffer. */
#include "daemon/output/presenter.h"
#include "protocol/mdisplay/parse.h"
#include "render/mdisplay/renderer.h"
#include "render/screen_density.h"
#include "tests/bench/bench.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct stage {
    struct screen *screen;
    struct md_renderer *renderer;
    struct scanout scanout;
    struct presenter presenter;
    uint8_t *original; /* for memcpy to read */
    size_t buffer_size;
    unsigned number;
};

static void run(struct stage *stage, const char *line)
{
    static struct md_parser parser;
    struct md_command command;
    struct cause cause;
    require(md_parse_text(&parser, line, strlen(line), &command, &cause) == 0, line);
    int result = md_renderer_run(stage->renderer, &command, &cause);
    while (result == -EINPROGRESS)
        result = md_renderer_resume(stage->renderer, &cause);
    require(result == 0, line);
}

static void draw_scene(struct stage *stage)
{
    run(stage, "LinearGradient 0 0 103060 800 480 60A0C0");
    run(stage, "FillRectangle 0 0 800 480");
    run(stage, "CreateLayer 0 0 800 480 1");
    run(stage, "Layer 1");
    run(stage, "Color FFFFFF");
    for (int y = 24; y < 500; y += 38) {
        char line[128];
        snprintf(line, sizeof line,
                 "FillText -2 %d \"Pump %d: 1480 rpm, 23.5 kPa, inlet valve open, no alarm today\"",
                 y, y);
        run(stage, line);
    }
}

static int show(struct scanout *scanout, unsigned buffer, const struct damage *damage)
{
    (void)scanout;
    (void)buffer;
    (void)damage;
    return 0;
}

static void full_frame(void *context)
{
    struct stage *stage = context;
    screen_note_drawing(stage->screen, stage->screen->layers[0], screen_bounds(stage->screen));
    require(presenter_show(&stage->presenter, 255) == 0, "a frame");
}

static void copy_buffer(void *context)
{
    struct stage *stage = context;
    memcpy(stage->scanout.buffers[0].pixels, stage->original, stage->buffer_size);
}

static void update_number(void *context)
{
    struct stage *stage = context;
    char line[64];
    snprintf(line, sizeof line, "FillText 352 251 %u", 10000 + stage->number++ % 90000);
    run(stage, "Clear 350 220 100 40");
    run(stage, line);
    require(presenter_show(&stage->presenter, 255) == 0, "a frame");
}

void bench_frames(int panel_width, int panel_height, int density)
{
    static const struct scanout_ops ops = {.show = show};
    static struct stage stage;
    struct cause cause;
    size_t pitch = (size_t)panel_width * 4;
    stage.buffer_size = pitch * (size_t)panel_height;
    stage.screen = screen_create(800, 480, false);
    stage.original = aligned_alloc(4096, stage.buffer_size);
    stage.scanout = (struct scanout){
        .ops = &ops,
        .width = panel_width,
        .height = panel_height,
        .buffer_count = 1, /* as memcpy has */
        .buffers[0] = {aligned_alloc(4096, stage.buffer_size), pitch, format_xrgb8888},
    };
    require(stage.screen && stage.original && stage.scanout.buffers[0].pixels &&
                md_renderer_create(&stage.renderer, stage.screen, (struct file_source){0}, false,
                                   &cause) == 0,
            "memory and the built-in font");
    stage.screen->density_budget = DENSITY_BUDGET_LIMIT;
    screen_set_density(stage.screen, density);
    presenter_init(&stage.presenter, stage.screen, &stage.scanout, (struct mounting){0});
    draw_scene(&stage);
    require(stage.screen->density == density, "room for the density");
    full_frame(&stage);
    memcpy(stage.original, stage.scanout.buffers[0].pixels, stage.buffer_size);
    const struct contender contenders[] = {
        {full_frame, &stage, 20}, {copy_buffer, &stage, 20}, {update_number, &stage, 100}};
    race(contenders, ARRAY_LENGTH(contenders), 101);
}
