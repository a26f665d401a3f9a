#include "daemon/display/internal.h"
#include "daemon/display/transcript.h"

#include <errno.h>
#include <stdlib.h>

static void warn_of_card(struct card *card, const struct cause *problem)
{
    struct outlet *outlet = CONTAINER_OF(card, struct display, card)->outlet;
    if (outlet->say)
        outlet->say(outlet, REMARK_WARNING, problem->kind, problem->text);
}

int display_create(struct display **display, const struct display_config *config,
                   struct outlet *outlet, uint64_t now, struct cause *cause)
{
    static struct outlet silence;
    const struct family *family = config->model.family;
    struct display *made = calloc(1, family->size);
    if (!made)
        return FAIL_NO_MEMORY(cause);
    made->family = family;
    made->config = *config;
    made->outlet = outlet ? outlet : &silence;
    made->example = family->example;
    made->card = (struct card){.folder = config->card, .warn = warn_of_card};
    made->now = now;
    made->heard_at = NEVER;
    made->screen = screen_create(config->model.width, config->model.height, family->has_dots);
    for (size_t i = 0; i < DEADLINE_COUNT; i++)
        made->deadlines[i] = NEVER;
    for (enum origin origin = 0; origin < TASK_COUNT; origin++) {
        made->tasks[origin].display = made;
        made->tasks[origin].origin = origin;
    }
    int result = made->screen ? 0 : FAIL_NO_MEMORY(cause);
    if (result == 0 && config->card)
        result = card_check(&made->card, cause);
    if (result == 0)
        result = family->init(made, cause);
    if (result < 0) {
        display_destroy(made);
        return result;
    }
    density_init(made);
    family->power_on(made);
    display_present(made);
    *display = made;
    return 0;
}

void display_destroy(struct display *display)
{
    if (!display)
        return;
    for (size_t i = 0; i < TASK_COUNT; i++)
        task_cancel(&display->tasks[i]);
    display->family->finish(display);
    screen_destroy(display->screen);
    script_close(display->cold_start.startup);
    free(display->cold_start.demo);
    free(display);
}

void display_note_reset(struct display *display, enum origin origin)
{
    if (origin != ORIGIN_DEMO)
        display->reset_count++;
    if (origin == ORIGIN_WORKBENCH)
        display->frees_host = true;
    if (origin != ORIGIN_STARTUP)
        display->guess = (struct guess){0};
    if (display->transcript)
        display->transcript->restart(display->transcript);
}

/* What has to wait until no drawing is under way. */
static void settle(struct display *display)
{
    struct task *host = &display->tasks[ORIGIN_HOST];
    if (display->frees_host && host->active)
        task_end(host, host->is_in_script ? FAIL(&host->cause, -ECANCELED,
                                                 "a reset from the workbench ended the script")
                                          : 0);
    display->frees_host = false;
    density_settle(display);
}

size_t display_apply(struct display *display, const struct event *event)
{
    struct task *task = event->origin < TASK_COUNT ? &display->tasks[event->origin] : NULL;
    size_t used = 0;
    display->now = event->time;
    display->host = event->host;
    switch (event->kind) {
    case EVENT_BYTES:
        used = host_take_bytes(display, event);
        break;
    case EVENT_LINE_ERROR:
        if (!event->is_joining && !display->host_is_off)
            host_take_line_error(display);
        break;
    case EVENT_HOST_LEFT:
        host_end_text(display, NULL);
        host_cut_off(display, "the input ends inside it");
        display->deadlines[DEADLINE_OVERLAY] = NEVER;
        break;
    case EVENT_START:
        cold_start_admit(display, event->origin);
        break;
    case EVENT_LINE:
        task_run_line(task, event);
        break;
    case EVENT_DRAW_ON:
        task_draw_on(display->held_by);
        break;
    case EVENT_END:
        task_end(task, event->value);
        break;
    case EVENT_STOP:
        task_cancel(task);
        if (event->origin == ORIGIN_STARTUP)
            cold_start_end_script(display);
        break;
    case EVENT_TOUCH:
        finger_take_touch(display, (enum touch_phase)event->value, event->x, event->y);
        break;
    case EVENT_DEADLINE:
        display->deadlines[event->value] = NEVER;
        if (event->value == DEADLINE_TEXT)
            host_end_text(display, NULL);
        else if (event->value == DEADLINE_CUT_OFF)
            host_cut_off(display, "left unfinished for a second");
        else
            display->family->expire(display, (enum deadline)event->value);
        break;
    case EVENT_RESET:
        display_note_reset(display, event->origin);
        display->family->power_on(display);
        display_trace(display, &(struct outcome){.origin = event->origin, .command = "(reset)"});
        break;
    case EVENT_DENSITY:
        density_follow_panel(display, event->value);
        break;
    case EVENT_RECOGNISED:
        display->contact = HOST_HEARD;
        break;
    case EVENT_RESTART:
        display_restart(display, event->value);
        break;
    case EVENT_POWER:
        host_follow_power(display, event->value);
        break;
    }
    if (!display->held_by)
        settle(display);
    return used;
}

bool display_takes_input(const struct display *display)
{
    return !display->tasks[ORIGIN_HOST].active && !display->held_by && !display->cold_start.startup;
}

static enum deadline first_deadline(const struct display *display)
{
    enum deadline first = 0;
    for (enum deadline which = 1; which < DEADLINE_COUNT; which++)
        if (display->deadlines[which] < display->deadlines[first])
            first = which;
    return first;
}

uint64_t display_due(const struct display *display)
{
    uint64_t due = display->cold_start.startup ? 0 : display->deadlines[first_deadline(display)];
    for (size_t i = 0; i < TASK_COUNT; i++)
        due = min_time(due, task_due(&display->tasks[i]));
    return due;
}

bool display_next_event(struct display *display, uint64_t now, enum host_state host,
                        struct event *event)
{
    enum deadline first = first_deadline(display);
    *event = (struct event){EVENT_DEADLINE, ORIGIN_DAEMON, now, host, .value = (int)first};
    if (display->deadlines[first] <= now)
        return true;
    if (finger_owes_up(&display->finger) && host != HOST_ABSENT) {
        event->value = DEADLINE_TOUCH;
        return true;
    }
    if (display->cold_start.startup && !display->tasks[ORIGIN_STARTUP].active) {
        cold_start_next_line(display, event);
        return true;
    }
    for (size_t i = 0; i < TASK_COUNT; i++) {
        display->last_turn = (display->last_turn + 1) % TASK_COUNT;
        struct task *task = &display->tasks[display->last_turn];
        if (task_due(task) <= now && task_next_event(task, event))
            return true;
    }
    return false;
}

void display_skip_ahead(struct display *display)
{
    struct event event;
    if (display_next_event(display, max_time(display->now, display_due(display)), display->host,
                           &event))
        display_apply(display, &event);
}

void display_present(struct display *display)
{
    if (display->family->present)
        display->family->present(display);
    if (!display->awaits_host && !display->cold_start.startup)
        screen_uncover(display->screen);
}

void display_list_texts(const struct display *display, struct text_list *list)
{
    if (!display->screen->cover && display->screen->backlight > 0)
        display->family->list_texts(display, list);
    text_list_sort(list);
}

struct line_settings display_port_line(const struct display *display)
{
    struct line_settings line = display->line;
    if (display->config.baud)
        line.baud = display->config.baud;
    return line;
}

const char *display_script_ansi(const struct display *display)
{
    if (display->config.strict)
        return NULL;
    return display->family->ansi ? display->family->ansi : KOREAN_ANSI;
}

struct phrase display_verdict(const struct display *display, enum origin origin, int error)
{
    if (display->family->spell_verdict && origin != ORIGIN_TOUCH)
        return display->family->spell_verdict(error);
    return phrase("%s", error == PARTLY_DONE ? "partly done" : error ? "dropped" : "done");
}

void setting_add(struct setting_sink *sink, const char *name, const char *format, ...)
{
    char value[400];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(value, sizeof value, format, arguments);
    va_end(arguments);
    sink->add(sink->context, name, value);
}
