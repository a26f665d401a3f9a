#include "daemon/device/device.h"

#include "daemon/clock.h"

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
        .screen = screen_create(model->width, model->height, model->dots),
        .card = {.folder = options->card},
        .trace = {.by_option = options->trace},
        .now = clock_now(),
        .tick_at = NEVER,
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
    made->ops->power_on(made);
    *device = made;
    return 0;
}

void device_destroy(struct device *device)
{
    if (!device)
        return;
    for (size_t i = 0; i < ORIGIN_COUNT; i++)
        task_cancel(&device->tasks[i]);
    device->ops->finish(device);
    screen_destroy(device->screen);
    free(device);
}

bool device_takes_input(const struct device *device)
{
    return !device->tasks[ORIGIN_HOST].active && !device->held_by;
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
    if (device->tick_at <= device->now)
        device->ops->tick(device);
}

void device_send(struct device *device, const void *bytes, size_t length)
{
    if (device->send)
        device->send(device->send_context, bytes, length);
}

void device_complain(struct device *device, const char *format, ...)
{
    char problem[600];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(problem, sizeof problem, format, arguments);
    va_end(arguments);
    device->complain(device->complain_context, problem);
}

void facts_add(struct facts *facts, const char *name, const char *format, ...)
{
    char value[400];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(value, sizeof value, format, arguments);
    va_end(arguments);
    facts->add(facts, name, value);
}
