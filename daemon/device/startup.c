#include "daemon/device/startup.h"

#include "daemon/clock.h"
#include "daemon/device/device.h"

#include <errno.h>
#include <string.h>

static void complain_of_line(struct device *device, const struct cause *cause)
{
    device_complain(device, "%s:%u: %s; the line is skipped", device->startup_path,
                    script_line_number(device->startup), cause->text);
}

static void start_next_line(struct task *task)
{
    struct device *device = task->device;
    struct script_line line;
    int result;
    if (task->error < 0)
        complain_of_line(device, &task->cause);
    do {
        line.length = 0;
        result = script_next(device->startup, &line, &task->cause);
        if (result < 0)
            complain_of_line(device, &task->cause);
    } while (result == -EINVAL || result == -E2BIG || (result > 0 && line.length == 0));

    if (result > 0) {
        task_start_line(task, &line);
        task->head_start = NEVER;
        return;
    }
    script_close(device->startup);
    device->startup = NULL;
    screen_mark_layers_provisional(device->screen);
}

void startup_begin(struct device *device)
{
    const char *path = device->startup_path;
    struct task *task = &device->tasks[ORIGIN_STARTUP];
    struct cause cause;
    if (!path)
        return;
    FILE *stream = fopen(path, "re");
    int result = stream ? 0 : FAIL(&cause, -errno, "%s", strerror(errno));
    if (result == 0)
        result = script_open(&device->startup, stream, SCRIPT_SIZE_LIMIT,
                             device_script_ansi(device), &cause);
    if (result == 0 && screen_cover(device->screen) < 0) {
        script_close(device->startup);
        device->startup = NULL;
        result = FAIL_NO_MEMORY(&cause);
    }
    if (result < 0) {
        device_complain(device, "the start-up script %s is not run: %s", path, cause.text);
        return;
    }
    device->awaits_host = true;
    task->done = start_next_line;
    start_next_line(task);
}

void startup_cancel(struct device *device)
{
    task_cancel(&device->tasks[ORIGIN_STARTUP]);
    script_close(device->startup);
    device->startup = NULL;
}
