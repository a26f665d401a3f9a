#include "daemon/display/startup.h"

#include "daemon/display/display.h"
#include "daemon/system/clock.h"

#include <errno.h>
#include <string.h>

static void complain_of_line(struct display *display, const struct cause *cause)
{
    display_complain(display, "%s:%u: %s; the line is skipped", display->startup_path,
                     script_line_number(display->startup), cause->text);
}

static void start_next_line(struct task *task)
{
    struct display *display = task->display;
    struct script_line line;
    int result;
    if (task->error < 0)
        complain_of_line(display, &task->cause);
    do {
        line.length = 0;
        result = script_next(display->startup, &line, &task->cause);
        if (result < 0)
            complain_of_line(display, &task->cause);
    } while (result == -EINVAL || result == -E2BIG || (result > 0 && line.length == 0));

    if (result > 0) {
        task_start_line(task, &line);
        task->head_start = NEVER;
        return;
    }
    script_close(display->startup);
    display->startup = NULL;
    screen_mark_layers_provisional(display->screen);
}

void startup_begin(struct display *display)
{
    const char *path = display->startup_path;
    struct task *task = &display->tasks[ORIGIN_STARTUP];
    struct cause cause;
    if (!path)
        return;
    FILE *stream = fopen(path, "re");
    int result = stream ? 0 : FAIL(&cause, -errno, "%s", strerror(errno));
    if (result == 0)
        result = script_open(&display->startup, stream, SCRIPT_SIZE_LIMIT,
                             display_script_ansi(display), &cause);
    if (result == 0 && screen_cover(display->screen) < 0) {
        script_close(display->startup);
        display->startup = NULL;
        result = FAIL_NO_MEMORY(&cause);
    }
    if (result < 0) {
        display_complain(display, "the start-up script %s is not run: %s", path, cause.text);
        return;
    }
    display->awaits_host = true;
    task->done = start_next_line;
    start_next_line(task);
}

void startup_cancel(struct display *display)
{
    task_cancel(&display->tasks[ORIGIN_STARTUP]);
    script_close(display->startup);
    display->startup = NULL;
}
