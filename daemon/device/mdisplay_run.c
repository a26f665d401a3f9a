/* Runs an M Display's commands, whoever sent them. */
#include "daemon/clock.h"
#include "daemon/device/mdisplay.h"

#include <errno.h>

static int name_the_command(int result, const char *name, struct cause *cause)
{
    if (result < 0 && result != -EINPROGRESS)
        cause_prefix(cause, "%s", name);
    return result;
}

static const char *note_on(const struct mdisplay *display, const struct md_command *command)
{
    if (display->parser.strict && command->spec->opcode == MD_OP_COLOR &&
        command->args[0].word == MD_MANUALS_WHITE)
        return "the module may take FFFFFFFF for invisible; white is FFFFFF";
    return display->parser.note;
}

static int note_the_drawing(const struct mdisplay *display, struct task *task, int result)
{
    if (result == 0 && !task->note)
        task->note = md_renderer_note(display->renderer);
    return result;
}

int mdisplay_run(struct mdisplay *display, struct task *task, const struct md_command *command)
{
    int result = 0;
    if (!task->note)
        task->note = note_on(display, command);
    if (task->origin != ORIGIN_STARTUP)
        display->device.is_as_started = false;
    switch (command->spec->opcode) {
    case MD_OP_DELAY:
        task_sleep(task, command->args[0].word * MILLISECOND);
        break;
    case MD_OP_RUN_SCRIPT:
        result = task_call_script(task, command->args[0].text);
        break;
    case MD_OP_RESET:
        display->device.reset_count += task->origin != ORIGIN_DEMO;
        result = mdisplay_reset(display);
        break;
    default:
        result = note_the_drawing(display, task,
                                  md_renderer_run(display->renderer, command, &task->cause));
        display->unfinished = command->spec->name;
    }
    return name_the_command(result, command->spec->name, &task->cause);
}

int mdisplay_resume(struct device *device, struct cause *cause)
{
    struct mdisplay *display = mdisplay_of(device);
    if (display->booting)
        return mdisplay_resume_reset(display, cause);
    int result =
        note_the_drawing(display, device->held_by, md_renderer_resume(display->renderer, cause));
    return name_the_command(result, display->unfinished, cause);
}

int mdisplay_run_line(struct device *device, struct task *task, const char *line, size_t length)
{
    struct mdisplay *display = mdisplay_of(device);
    struct md_command command;
    int result = md_parse_text(&display->parser, line, length, &command, &task->cause);
    return result < 0 ? result : mdisplay_run(display, task, &command);
}
