#include "daemon/script_source.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static struct task *task_of(const struct script_source *source)
{
    return &source->pump->display->tasks[ORIGIN_SCRIPT];
}

static void on_outcome(void *context, const struct outcome *outcome)
{
    const struct script_source *source = context;
    if (outcome->origin != ORIGIN_SCRIPT || outcome->in_script)
        return;
    if (outcome->error < 0)
        fprintf(stderr, "%s:%u: %s\n", source->path, outcome->failed_line, outcome->cause->text);
    sd_event_exit(SD_EVENT_DEFAULT, outcome->error < 0 ? EXIT_FAILURE : EXIT_SUCCESS);
}

static int on_readable(sd_event_source *pipe, int fd, uint32_t events, void *context)
{
    const struct script_source *source = context;
    (void)pipe;
    (void)fd;
    (void)events;
    task_of(source)->awaits_pipe = false;
    pump_wake(source->pump);
    return 0;
}

/* It gets a descriptor of its own, since the script closes its stream as it ends. */
static int watch_pipe(struct script_source *source, int fd, struct cause *cause)
{
    sd_event_source *pipe = NULL;
    int copy = fcntl(fd, F_DUPFD_CLOEXEC, 3);
    int result = copy < 0 ? -errno
                          : sd_event_add_io(SD_EVENT_DEFAULT, &pipe, copy, EPOLLIN | EPOLLET,
                                            on_readable, source);
    if (result >= 0) {
        task_of(source)->awaits_pipe = true; /* a FIFO without a writer yet reads as ended */
        loop_adopt(sd_event_source_set_io_fd_own(pipe, true), pipe);
        return 0;
    }
    if (copy >= 0)
        close(copy);
    bool is_always_ready = result == -EPERM; /* a regular file */
    return is_always_ready ? 0 : FAIL(cause, result, "%s", strerror(-result));
}

static int open_script(struct script_source *source, const char *path, struct cause *cause)
{
    /* Opened anew, stdin can be non-blocking without that reaching whoever shares it. */
    int fd = open(strcmp(path, "-") == 0 ? "/dev/stdin" : path,
                  O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
    if (fd < 0)
        return FAIL(cause, -ENOENT, "%s", strerror(errno));
    FILE *stream = fdopen(fd, "r");
    if (!stream) {
        close(fd);
        return FAIL_NO_MEMORY(cause);
    }
    int result = task_queue_script(task_of(source), stream, path, cause);
    return result < 0 ? result : watch_pipe(source, fd, cause);
}

int script_source_start(struct script_source *source, struct pump *pump, const char *path,
                        struct cause *cause)
{
    *source = (struct script_source){pump, path};
    pump->taps[TAP_SCRIPT] = (struct tap){NULL, on_outcome, source};
    pump_apply(pump, (struct event){.kind = EVENT_START, .origin = ORIGIN_SCRIPT});
    int result = open_script(source, path, cause);
    if (result < 0)
        cause_prefix(cause, "%s", path);
    return result;
}
