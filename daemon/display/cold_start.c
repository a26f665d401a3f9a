/* What a display shows until a host speaks. The demo loops until another origin starts. The
 * start-up script covers the screen until the host's first valid command or a touch, and holds
 * input back while it runs. Each of its lines is a command of its own, as a host would send it. */
#include "daemon/display/internal.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

static void begin_script(struct display *display)
{
    const char *path = display->config.startup;
    struct cause cause;
    if (!path)
        return;
    FILE *stream = fopen(path, "re");
    struct script *script = NULL;
    int result = stream ? script_open(&script, stream, SCRIPT_SIZE_LIMIT,
                                      display_script_ansi(display), &cause)
                        : FAIL(&cause, -errno, "%s", strerror(errno));
    if (result == 0 && screen_cover(display->screen) < 0) {
        script_close(script);
        result = FAIL_NO_MEMORY(&cause);
    }
    if (result < 0) {
        display_say(display, REMARK_STARTUP, "the start-up script %s is not run: %s", path,
                    cause.text);
        return;
    }
    display->cold_start.startup = script;
    display->awaits_host = true;
    display->guess = (struct guess){.is_from_script = true};
}

static void complain_of_line(struct display *display, const struct cause *cause)
{
    display_say(display, REMARK_STARTUP, "%s:%u: %s; the line is skipped", display->config.startup,
                script_line_number(display->cold_start.startup), cause->text);
}

void cold_start_next_line(struct display *display, struct event *event)
{
    struct cause cause;
    int result;
    do {
        event->line.length = 0;
        result = script_next(display->cold_start.startup, &event->line, &cause);
        if (result < 0)
            complain_of_line(display, &cause);
    } while (result == -EINVAL || result == -E2BIG || (result > 0 && event->line.length == 0));
    event->kind = result > 0 ? EVENT_LINE : EVENT_STOP;
    event->origin = ORIGIN_STARTUP;
    event->value = 0;
}

void cold_start_end_script(struct display *display)
{
    script_close(display->cold_start.startup);
    display->cold_start.startup = NULL;
    screen_mark_layers_provisional(display->screen);
}

void cold_start_abandon(struct display *display)
{
    task_cancel(&display->tasks[ORIGIN_DEMO]);
    free(display->cold_start.demo);
    display->cold_start.demo = NULL;
    task_cancel(&display->tasks[ORIGIN_STARTUP]);
    cold_start_end_script(display);
}

void cold_start_uncover(struct display *display)
{
    if (display->awaits_host)
        display->guess.shown_at = display->now;
    display->awaits_host = false;
}

void cold_start_repeat(struct display *display)
{
    cold_start_abandon(display);
    display->has_complained_already = true;
    display->family->power_on(display);
    display->has_complained_already = false;
    begin_script(display);
}

static void play_demo(struct display *display)
{
    struct task *task = &display->tasks[ORIGIN_DEMO];
    struct cold_start *start = &display->cold_start;
    FILE *stream = start->demo ? fmemopen(start->demo, start->demo_length, "r") : NULL;
    if (!stream || task_queue_script(task, stream, "demo", &task->cause) < 0)
        display_say(display, REMARK_WARNING, "there is no memory for the demo");
}

void cold_start_admit(struct display *display, enum origin origin)
{
    struct cold_start *start = &display->cold_start;
    struct task *demo = &display->tasks[ORIGIN_DEMO];
    if (origin == ORIGIN_DEMO) {
        FILE *script = open_memstream(&start->demo, &start->demo_length);
        if (script) {
            display->family->write_demo(display, script);
            fclose(script);
        }
        play_demo(display);
    } else if (origin == ORIGIN_STARTUP) {
        begin_script(display);
    } else if (start->demo) { /* its end is a cold start */
        cold_start_abandon(display);
        while (display->held_by == demo)
            task_draw_on(demo);
        display->family->power_on(display);
        display_present(display);
        begin_script(display);
    }
    /* Whoever types or runs a script wants to see the result, host or no host. */
    if (origin == ORIGIN_WORKBENCH || origin == ORIGIN_SCRIPT) {
        cold_start_uncover(display);
        display->guess.is_old = false;
    }
}

void cold_start_follow(struct task *task, int error)
{
    if (task->origin == ORIGIN_STARTUP && error < 0)
        complain_of_line(task->display, &task->cause);
    if (task->origin == ORIGIN_DEMO && error == 0 && task->display->cold_start.demo)
        play_demo(task->display);
}
