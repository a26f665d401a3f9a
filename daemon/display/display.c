#include "daemon/display/display.h"

#include "daemon/display/density.h"
#include "daemon/display/startup.h"
#include "daemon/system/clock.h"

#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>

int display_create(struct display **display, const struct options *options,
                   complaint_handler *complain, void *context, struct cause *cause)
{
    const struct model *model = &options->model;
    struct display *made = calloc(1, model->ops->size);
    if (!made)
        return FAIL_NO_MEMORY(cause);
    *made = (struct display){
        .ops = model->ops,
        .options = options,
        .example = model->ops->example,
        .screen = screen_create(model->width, model->height, model->dots),
        .card = {.folder = options->card, .is_silent = options->is_silent},
        .trace = {.by_option = options->trace, .is_silent = options->is_silent},
        .now = clock_now(),
        .tick_at = NEVER,
        .startup_path = options->learn ? NULL : options->startup,
        .complain = complain,
        .complain_context = context,
    };
    for (enum origin origin = 0; origin < ORIGIN_COUNT; origin++)
        made->tasks[origin] = (struct task){.display = made, .origin = origin};
    int result = made->screen ? 0 : FAIL_NO_MEMORY(cause);
    if (result == 0 && options->card)
        result = card_check(&made->card, cause);
    if (result == 0)
        result = made->ops->init(made, cause);
    if (result < 0) {
        display_destroy(made);
        return result;
    }
    density_init(made);
    made->ops->power_on(made);
    display_present(made);
    *display = made;
    return 0;
}

void display_destroy(struct display *display)
{
    if (!display)
        return;
    for (size_t i = 0; i < ORIGIN_COUNT; i++)
        task_cancel(&display->tasks[i]);
    if (display->ops->finish)
        display->ops->finish(display);
    screen_destroy(display->screen);
    script_close(display->startup);
    free(display->demo);
    free(display);
}

static int play_demo(struct display *display, struct cause *cause)
{
    FILE *stream = fmemopen(display->demo, display->demo_length, "r");
    return stream ? task_start_script(&display->tasks[ORIGIN_DEMO], stream, "demo", cause)
                  : FAIL_NO_MEMORY(cause);
}

static void repeat_demo(struct task *task)
{
    if (task->error == 0)
        play_demo(task->display, &task->cause);
}

int display_start_demo(struct display *display, struct cause *cause)
{
    FILE *script = open_memstream(&display->demo, &display->demo_length);
    if (!script)
        return FAIL_NO_MEMORY(cause);
    display->ops->write_demo(display, script);
    display->tasks[ORIGIN_DEMO].done = repeat_demo;
    return fclose(script) == 0 ? play_demo(display, cause) : FAIL_NO_MEMORY(cause);
}

void display_end_demo(struct display *display)
{
    struct task *task = &display->tasks[ORIGIN_DEMO];
    if (!display->demo)
        return;
    task_cancel(task);
    while (task->active) /* only if it was in the middle of a slow drawing */
        task_step(task);
    free(display->demo);
    display->demo = NULL;
    display->ops->power_on(display);
    display_present(display);
    startup_begin(display);
}

const char *display_script_ansi(const struct display *display)
{
    if (display->options->strict)
        return NULL;
    return display->ops->ansi ? display->ops->ansi : KOREAN_ANSI;
}

bool display_takes_input(const struct display *display)
{
    return !display->tasks[ORIGIN_HOST].active && !display->held_by && !display->startup;
}

uint64_t display_due(const struct display *display)
{
    uint64_t due = display->tick_at;
    for (size_t i = 0; i < ORIGIN_COUNT; i++)
        if (task_due(&display->tasks[i]) < due)
            due = task_due(&display->tasks[i]);
    return due;
}

void display_step(struct display *display)
{
    for (size_t i = 0; i < ORIGIN_COUNT; i++)
        if (task_due(&display->tasks[i]) <= display->now)
            task_step(&display->tasks[i]);
    if (display->tick_at <= display->now || display->open_touch.is_over)
        display->ops->tick(display);
    density_follow_panel(display, 0);
}

void display_present(struct display *display)
{
    if (display->ops->present)
        display->ops->present(display);
    if (!display->awaits_host && !display->startup)
        screen_uncover(display->screen);
}

void display_reply(struct display *display, const void *bytes, size_t length)
{
    if (display->send)
        display->send(display->send_context, bytes, length, true);
}

void display_announce(struct display *display, const void *bytes, size_t length)
{
    if (display->send)
        display->send(display->send_context, bytes, length, false);
}

void display_complain(struct display *display, const char *format, ...)
{
    char problem[600];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(problem, sizeof problem, format, arguments);
    va_end(arguments);
    if (display->complain)
        display->complain(display->complain_context, problem);
}

void setting_add(struct setting_sink *sink, const char *name, const char *format, ...)
{
    char value[400];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(value, sizeof value, format, arguments);
    va_end(arguments);
    sink->add(sink, name, value);
}
