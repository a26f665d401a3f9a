#include "daemon/display/task.h"

#include "daemon/display/display.h"
#include "daemon/system/clock.h"

#include <errno.h>
#include <string.h>

static int open_script(struct task *task, FILE *stream, const char *name, struct cause *cause)
{
    task->script_name = excerpt_string(name);
    return script_open(&task->script, stream, SCRIPT_SIZE_LIMIT, display_script_ansi(task->display),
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

void task_start_line(struct task *task, const struct script_line *line)
{
    printable_copy(task->command, sizeof task->command, line->text, line->length);
    task->line = *line;
    task->line_is_due = task->active = true;
}

void task_sleep(struct task *task, uint64_t duration)
{
    uint64_t over = duration < task->head_start ? duration : task->head_start;
    task->head_start -= over;
    task->resume_at = task->display->now + duration - over;
}

int task_call_script(struct task *task, const char *card_file)
{
    if (task->script)
        return FAIL(&task->cause, -EINVAL, "a script cannot run another script");
    FILE *stream;
    int result = card_open_stream(&task->display->card, card_file, &stream, &task->cause);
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
    task->line = (struct script_line){0};
    task->line_is_due = task->awaits_script = false;
    task->resume_at = task->head_start = 0;
    if (task->active && (task->origin == ORIGIN_WORKBENCH || task->origin == ORIGIN_SCRIPT))
        task->display->changed_without_input = true;
    /* A slow drawing cannot be left half-done; it ends by itself, unanswered. */
    task->active = task->display->held_by == task;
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
    trace_record(&task->display->trace, &(struct trace_event){task->origin, false, task->command,
                                                              error, &task->cause, task->note});
    task->note = NULL;
    if (task->done)
        task->done(task);
}

void task_continue(struct task *task, int result)
{
    if (result == -EINPROGRESS)
        task->display->held_by = task;
    else if (task->display->held_by == task)
        task->display->held_by = NULL;

    if (result == -EINPROGRESS || (result == 0 && (task->script || task->resume_at)))
        task->active = true;
    else
        finish(task, result);
}

uint64_t task_due(const struct task *task)
{
    const struct display *display = task->display;
    const struct task *holder =
        display->startup ? &display->tasks[ORIGIN_STARTUP] : display->held_by;
    return task->active && !task->awaits_script && (!holder || holder == task) ? task->resume_at
                                                                               : NEVER;
}

/* A script's line has its own entry in the trace, once its outcome is known. */
static void trace_script_line(struct task *task, int result)
{
    struct trace *trace = &task->display->trace;
    char command[TRACE_COMMAND_SIZE];
    if (trace_is_on(trace) || (task->note && result == 0)) {
        printable_copy(command, sizeof command, task->line.text, task->line.length);
        trace_record(trace, &(struct trace_event){task->origin, true, command, result, &task->cause,
                                                  task->note});
    }
    task->note = NULL;
}

static int run_line(struct task *task)
{
    struct display *display = task->display;
    task->note = task->line.note;
    return display->ops->run_line(display, task, task->line.text, task->line.length);
}

static void continue_script(struct task *task, int result)
{
    if (result != -EINPROGRESS && task->script)
        trace_script_line(task, result);
    task_continue(task, result);
}

static void run_next_line(struct task *task)
{
    int result = script_next(task->script, &task->line, &task->cause);
    if (result == -EAGAIN)
        task->awaits_script = true;
    else if (result <= 0)
        finish(task, result);
    else if (task->line.length > 0)
        continue_script(task, run_line(task));
}

void task_step(struct task *task)
{
    struct display *display = task->display;
    task->resume_at = 0;
    if (task->line_is_due) {
        task->line_is_due = false;
        task_continue(task, run_line(task));
    } else if (display->held_by == task) {
        continue_script(task, display->ops->resume(display, &task->cause));
    } else if (task->script) {
        run_next_line(task);
    } else {
        finish(task, 0);
    }
}
