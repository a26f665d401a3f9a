#include "daemon/device/device.h"

#include "daemon/clock.h"
#include "daemon/device/density.h"
#include "daemon/device/startup.h"

#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>

int device_create(struct device **device, const struct options *options,
                  complaint_handler *complain, void *context, struct cause *cause)
{
    const struct model *model = &options->model;
    struct device *made = calloc(1, model->ops->size);
    if (!made)
        return FAIL_NO_MEMORY(cause);
    *made = (struct device){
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
        made->tasks[origin] = (struct task){.device = made, .origin = origin};
    int result = made->screen ? 0 : FAIL_NO_MEMORY(cause);
    if (result == 0 && options->card)
        result = card_check(&made->card, cause);
    if (result == 0)
        result = made->ops->init(made, cause);
    if (result < 0) {
        device_destroy(made);
        return result;
    }
    density_init(made);
    made->ops->power_on(made);
    device_present(made);
    *device = made;
    return 0;
}

void device_destroy(struct device *device)
{
    if (!device)
        return;
    for (size_t i = 0; i < ORIGIN_COUNT; i++)
        task_cancel(&device->tasks[i]);
    if (device->ops->finish)
        device->ops->finish(device);
    screen_destroy(device->screen);
    script_close(device->startup);
    free(device->demo);
    free(device);
}

static int play_demo(struct device *device, struct cause *cause)
{
    FILE *stream = fmemopen(device->demo, device->demo_length, "r");
    return stream ? task_start_script(&device->tasks[ORIGIN_DEMO], stream, "demo", cause)
                  : FAIL_NO_MEMORY(cause);
}

static void repeat_demo(struct task *task)
{
    if (task->error == 0)
        play_demo(task->device, &task->cause);
}

int device_start_demo(struct device *device, struct cause *cause)
{
    FILE *script = open_memstream(&device->demo, &device->demo_length);
    if (!script)
        return FAIL_NO_MEMORY(cause);
    device->ops->write_demo(device, script);
    device->tasks[ORIGIN_DEMO].done = repeat_demo;
    return fclose(script) == 0 ? play_demo(device, cause) : FAIL_NO_MEMORY(cause);
}

void device_end_demo(struct device *device)
{
    struct task *task = &device->tasks[ORIGIN_DEMO];
    if (!device->demo)
        return;
    task_cancel(task);
    while (task->active) /* only if it was in the middle of a slow drawing */
        task_step(task);
    free(device->demo);
    device->demo = NULL;
    device->ops->power_on(device);
    device_present(device);
    startup_begin(device);
}

const char *device_script_ansi(const struct device *device)
{
    if (device->options->strict)
        return NULL;
    return device->ops->ansi ? device->ops->ansi : KOREAN_ANSI;
}

bool device_takes_input(const struct device *device)
{
    return !device->tasks[ORIGIN_HOST].active && !device->held_by && !device->startup;
}

uint64_t device_due(const struct device *device)
{
    uint64_t due = device->tick_at;
    for (size_t i = 0; i < ORIGIN_COUNT; i++)
        if (task_due(&device->tasks[i]) < due)
            due = task_due(&device->tasks[i]);
    return due;
}

void device_step(struct device *device)
{
    for (size_t i = 0; i < ORIGIN_COUNT; i++)
        if (task_due(&device->tasks[i]) <= device->now)
            task_step(&device->tasks[i]);
    if (device->tick_at <= device->now || device->open_touch.is_over)
        device->ops->tick(device);
    density_follow_panel(device, 0);
}

void device_present(struct device *device)
{
    if (device->ops->present)
        device->ops->present(device);
    if (!device->awaits_host && !device->startup)
        screen_uncover(device->screen);
}

void device_reply(struct device *device, const void *bytes, size_t length)
{
    if (device->send)
        device->send(device->send_context, bytes, length, true);
}

void device_announce(struct device *device, const void *bytes, size_t length)
{
    if (device->send)
        device->send(device->send_context, bytes, length, false);
}

void device_complain(struct device *device, const char *format, ...)
{
    char problem[600];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(problem, sizeof problem, format, arguments);
    va_end(arguments);
    if (device->complain)
        device->complain(device->complain_context, problem);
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
