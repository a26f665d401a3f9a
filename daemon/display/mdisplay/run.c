/* Runs an M Display's commands, whoever sent them. */
#include "daemon/display/mdisplay/mdisplay.h"

#include <errno.h>

static const char *note_on(const struct mdisplay *md, const struct md_command *command)
{
    if (md->parser.strict && command->spec->opcode == MD_OP_COLOR &&
        command->args[0].word == MD_MANUALS_WHITE)
        return "the module may take FFFFFFFF for invisible; white is FFFFFF";
    return md->parser.note;
}

/* Call when a command has succeeded or failed, or is still drawing. */
static int conclude(struct mdisplay *md, struct task *task, const struct md_command *command,
                    int result)
{
    if (result == -EINPROGRESS)
        md->unfinished = *command;
    else if (result < 0)
        cause_prefix(&task->cause, "%s", command->spec->name);
    if (result == 0 && task->origin == ORIGIN_HOST && md->display.transcript)
        mdisplay_transcribe(md, command);
    return result;
}

static int note_the_drawing(const struct mdisplay *md, struct task *task, int result)
{
    if (result == 0 && !task->note)
        task->note = md_renderer_note(md->renderer);
    return result;
}

static void define_area(struct mdisplay *md, struct task *task, const union md_value *args)
{
    uint8_t id = md_renderer_active_layer(md->renderer);
    box_t box = box_at(args[1].integer, args[2].integer, args[3].integer, args[4].integer);
    box_t bounds = layer_bounds(screen_find_layer(md->display.screen, id));
    touch_areas_define(&md->areas, (struct touch_area){(uint8_t)args[0].integer, id, box});
    if (!task->note && !box_is_empty(box) && box_is_empty(box_intersect(box, bounds)))
        task->note = "the area lies wholly outside the active layer, so it cannot be touched";
}

/* The mark vouches for the host's drawing, and a start-up script's is only a guess at that. */
static void set_mark(struct mdisplay *md, struct task *task, int32_t mark)
{
    if (task->origin == ORIGIN_STARTUP)
        task->note = "a start-up script cannot set the mark, so this does nothing";
    else
        md->mark = mark;
}

static int check_mark(const struct mdisplay *md, int32_t mark, struct cause *cause)
{
    if (md->mark == NO_MARK)
        return FAIL(cause, -EIDRM, "no mark has been set since the last cold start or Reset");
    return md->mark == mark ? 0 : FAIL(cause, -EIDRM, "the mark is now %d", md->mark);
}

/* Touch areas go with their layers. A provisional layer also ends by being created again. */
static int render(struct mdisplay *md, struct task *task, const struct md_command *command)
{
    uint8_t opcode = command->spec->opcode;
    bool is_hosts = task->origin == ORIGIN_HOST;
    if (is_hosts)
        mdisplay_compare_past(md, command);
    if (opcode == MD_OP_DISABLE_FLUSH)
        touch_areas_follow_screen(&md->areas, md->display.screen);
    int result = task->is_unconfirmed || (is_hosts && mdisplay_draws_on_a_guess(md, command))
                     ? md_renderer_run_unconfirmed(md->renderer, command, &task->cause)
                     : md_renderer_run(md->renderer, command, &task->cause);
    if (result == 0 && (opcode == MD_OP_CREATE_LAYER || opcode == MD_OP_DESTROY_LAYER))
        touch_areas_forget_layer(&md->areas, (uint8_t)command->args[command->count - 1].integer);
    return result;
}

static int run(struct mdisplay *md, struct task *task, const struct md_command *command)
{
    int result = 0;
    if (!task->note)
        task->note = note_on(md, command);
    if (task->origin != ORIGIN_STARTUP)
        md->display.cold_start.is_intact = false;
    switch (command->spec->opcode) {
    case MD_OP_DELAY:
        task_sleep(task, command->args[0].word * MILLISECOND);
        break;
    case MD_OP_RUN_SCRIPT:
        result = task_call_script(task, command->args[0].text);
        break;
    case MD_OP_RESET:
        display_note_reset(&md->display, task->origin);
        result = mdisplay_reset(md);
        break;
    case MD_OP_ENABLE_TOUCH:
    case MD_OP_DISABLE_TOUCH:
        mdisplay_allow_touch(md, command->spec->opcode == MD_OP_ENABLE_TOUCH);
        break;
    case MD_OP_TOUCH_AREA:
        define_area(md, task, command->args);
        break;
    case MD_OP_SET_MARK:
        set_mark(md, task, command->args[0].integer);
        break;
    case MD_OP_CHECK_MARK:
        result = check_mark(md, command->args[0].integer, &task->cause);
        break;
    default:
        result = note_the_drawing(md, task, render(md, task, command));
    }
    return conclude(md, task, command, result);
}

int mdisplay_draw_on(struct display *display, struct task *task)
{
    struct mdisplay *md = mdisplay_of(display);
    if (md->booting)
        return mdisplay_resume_reset(md, &task->cause);
    int result = note_the_drawing(md, task, md_renderer_resume(md->renderer, &task->cause));
    return conclude(md, task, &md->unfinished, result);
}

void mdisplay_mark_all_unconfirmed(struct display *display)
{
    md_renderer_mark_all_unconfirmed(mdisplay_of(display)->renderer);
}

int mdisplay_run(struct display *display, struct task *task)
{
    return run(mdisplay_of(display), task, &mdisplay_of(display)->command);
}

int mdisplay_run_line(struct display *display, struct task *task)
{
    struct mdisplay *md = mdisplay_of(display);
    struct md_command command;
    int result =
        md_parse_text(&md->parser, task->line.text, task->line.length, &command, &task->cause);
    return result < 0 ? result : run(md, task, &command);
}
