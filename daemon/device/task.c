#include "daemon/device/task.h"

#include "daemon/clock.h"
#include "daemon/device/device.h"

#include <errno.h>
#include <string.h>

static int open_script(struct task *task, FILE *stream, const char *name, struct cause *cause)
{
    task->script_name = excerpt_string(name);
    return script_open(&task->script, stream, SCRIPT_SIZE_LIMIT, task->device->options->strict,
                       cause);
}

int task_start_script(struct task *task, FILE *stream, const char *name, struct cause *cause)
{
    int result = open_script(task, stream, name, cause);
    printable_copy(task->command, sizeof task->command, name, strlen(name));
    task->script_is_nested = false;
    task->active = result == 0;
    return result;
}

void task_start_line(struct task *task, const char *line, size_t length)
{
    printable_copy(task->command, sizeof task->command, line, length);
    task->line = line;
    task->line_length = length;
    task->active = true;
}

void task_sleep(struct task *task, uint64_t duration)
{
    uint64_t over = duration < task->head_start ? duration : task->head_start;
    task->head_start -= over;
    task->resume_at = task->device->now + duration - over;
}

int task_call_script(struct task *task, const char *card_file)
{
    if (task->script)
        return FAIL(&task->cause, -EINVAL, "a script cannot run another script");
    FILE *stream;
    int result = card_open_stream(&task->device->card, card_file, &stream, &task->cause);
    if (result == 0)
        result = open_script(task, stream, card_file, &task->cause);
    if (result < 0)
        cause_prefix(&task->cause, "%s", excerpt_string(card_file).text);
    task->script_is_nested = true;
    return result;
}

void task_cancel(struct task *task)
{
    script_close(task->script);
    task->script = NULL;
    task->line = NULL;
    task->resume_at = task->head_start = 0;
    if (task->active && (task->origin == ORIGIN_WORKBENCH || task->origin == ORIGIN_SCRIPT))
        task->device->changed_without_input = true;
    /* A slow drawing cannot be left half-done; it ends by itself, unanswered. */
    task->active = task->device->held_by == task;
    if (task->active)
        task->done = NULL;
}

static void finish(struct task *task, int error)
{
    task->error = error;
    task->failed_line =
        task->script && !task->script_is_nested ? script_line_number(task->script) : 0;
    if (error < 0 && task->script && task->script_is_nested)
        cause_prefix(&task->cause, "RunScript: %s:%u", task->script_name.text,
                     script_line_number(task->script));
    task_cancel(task);
    trace_record(&task->device->trace, &(struct trace_event){task->origin, false, task->command,
                                                             error, task->cause.text});
    if (task->done)
        task->done(task);
}

void task_continue(struct task *task, int result)
{
    if (result == -EINPROGRESS)
        task->device->held_by = task;
    else if (task->device->held_by == task)
        task->device->held_by = NULL;

    if (result == -EINPROGRESS || (result == 0 && (task->script || task->resume_at)))
        task->active = true;
    else
        finish(task, result);
}

uint64_t task_due(const struct task *task)
{
    const struct device *device = task->device;
    const struct task *holder = device->startup ? &device->tasks[ORIGIN_STARTUP] : device->held_by;
    return task->active && (!holder || holder == task) ? task->resume_at : NEVER;
}

static void run_next_line(struct task *task)
{
    struct device *device = task->device;
    struct script_line line;
    int result = script_next(task->script, &line, &task->cause);
    if (result <= 0) {
        finish(task, result);
        return;
    }
    if (line.length == 0)
        return;
    result = device->ops->run_line(device, task, line.text, line.length);
    if ((result == 0 || result == -EINPROGRESS) && trace_is_on(&device->trace)) {
        char command[TRACE_COMMAND_SIZE];
        printable_copy(command, sizeof command, line.text, line.length);
        trace_record(&device->trace, &(struct trace_event){task->origin, true, command, 0, ""});
    }
    task_continue(task, result);
}

void task_step(struct task *task)
{
    struct device *device = task->device;
    const char *line = task->line;
    task->resume_at = 0;
    task->line = NULL;
    if (line)
        task_continue(task, device->ops->run_line(device, task, line, task->line_length));
    else if (device->held_by == task)
        task_continue(task, device->ops->resume(device, &task->cause));
    else if (task->script)
        run_next_line(task);
    else
        finish(task, 0);
}
