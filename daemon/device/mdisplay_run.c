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

static void define_area(struct mdisplay *display, struct task *task, const union md_value *args)
{
    uint8_t id = md_renderer_active_layer(display->renderer);
    box_t box = box_at(args[1].integer, args[2].integer, args[3].integer, args[4].integer);
    box_t bounds = layer_bounds(screen_find_layer(display->device.screen, id));
    touch_areas_define(&display->areas, (struct touch_area){(uint8_t)args[0].integer, id, box});
    if (!task->note && !box_is_empty(box) && box_is_empty(box_intersect(box, bounds)))
        task->note = "the area lies wholly outside the active layer, so it cannot be touched";
}

/* Touch areas go with their layers. A provisional layer also ends by being created again. */
static int render(struct mdisplay *display, const struct md_command *command, struct cause *cause)
{
    uint8_t opcode = command->spec->opcode;
    if (opcode == MD_OP_DISABLE_FLUSH)
        touch_areas_follow_screen(&display->areas, display->device.screen);
    int result = md_renderer_run(display->renderer, command, cause);
    if (result == 0 && (opcode == MD_OP_CREATE_LAYER || opcode == MD_OP_DESTROY_LAYER))
        touch_areas_forget_layer(&display->areas,
                                 (uint8_t)command->args[command->count - 1].integer);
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
    case MD_OP_ENABLE_TOUCH:
    case MD_OP_DISABLE_TOUCH:
        mdisplay_allow_touch(display, command->spec->opcode == MD_OP_ENABLE_TOUCH);
        break;
    case MD_OP_TOUCH_AREA:
        define_area(display, task, command->args);
        break;
    default:
        result = note_the_drawing(display, task, render(display, command, &task->cause));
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
