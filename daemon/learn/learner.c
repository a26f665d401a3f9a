#include "daemon/learn/learner.h"

#include "base/replace_file.h"
#include "daemon/learn/draft.h"
#include "daemon/system/clock.h"
#include "daemon/system/log.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <unistd.h>

/* Multiples of the host's longest pause: how long it must be heard, and the silence to suggest. */
#define PAUSES_TO_BE_STEADY 5
#define PAUSES_IN_A_SILENCE 3

struct learner {
    const struct options *options;
    struct display *display;
    struct lesson lesson;
    struct timer timer;
    bool is_complete;
    uint64_t first_heard_at, last_heard_at; /* NEVER until the host's first command */
    uint64_t longest_pause;
};

static void complete(struct learner *learner)
{
    learner->is_complete = true;
    sd_event_exit(SD_EVENT_DEFAULT, EXIT_SUCCESS);
}

static void on_timer(struct timer *timer)
{
    complete(CONTAINER_OF(timer, struct learner, timer));
}

static int on_key(sd_event_source *source, int fd, uint32_t events, void *learner)
{
    char typed[64];
    (void)events;
    if (read(fd, typed, sizeof typed) <= 0)
        return sd_event_source_set_enabled(source, SD_EVENT_OFF);
    complete(learner);
    return 0;
}

int learner_check(const struct display *display, const char *script, struct cause *cause)
{
    if (display->needs_no_script)
        return FAIL(cause, -EINVAL,
                    _("there is nothing to learn: %s gets its whole screen several times a second"),
                    config_label(&display->config).text);
    return replace_file_check(script, cause);
}

int learner_create(struct learner **learner, struct display *display, const struct options *options,
                   struct cause *cause)
{
    int result = learner_check(display, options->display.startup, cause);
    if (result < 0)
        return result;
    struct learner *made = calloc(1, sizeof *made);
    if (!made)
        return FAIL_NO_MEMORY(cause);
    made->options = options;
    made->display = display;
    made->first_heard_at = made->last_heard_at = NEVER;
    lesson_init(&made->lesson, display);
    if (options->learn_for) {
        timer_init(&made->timer, on_timer);
        sd_event_add_io(SD_EVENT_DEFAULT, NULL, STDIN_FILENO, EPOLLIN, on_key, made);
        puts("\nNow switch the machine on.");
    } else if (options->learn && options->link.kind->is_live) {
        log_info("learning; start the host, and end with Ctrl-C or SIGTERM to write %s",
                 options->display.startup);
    }
    *learner = made;
    return 0;
}

void learner_destroy(struct learner *learner)
{
    if (!learner)
        return;
    learner->display->transcript = NULL;
    lesson_finish(&learner->lesson);
    free(learner);
}

void learner_notify(struct learner *learner)
{
    const struct display *display = learner->display;
    uint64_t duration = learner->options->learn_for;
    if (learner->lesson.entry_count == 0) {
        learner->first_heard_at = NEVER; /* the display may have been reset */
    } else if (learner->first_heard_at != NEVER) {
        learner->longest_pause =
            max_time(learner->longest_pause, display->heard_at - learner->last_heard_at);
    } else {
        learner->first_heard_at = display->heard_at;
        learner->longest_pause = 0;
    }
    learner->last_heard_at = display->heard_at;
    if (!duration || learner->first_heard_at == NEVER || learner->timer.due != NEVER ||
        learner->is_complete)
        return;
    timer_set(&learner->timer, learner->first_heard_at + duration);
    printf("The host is talking. Recording for %" PRIu64
           " s, as long as this Pi takes to boot; Enter ends it sooner.\n",
           duration / SECOND);
}

bool learner_has_heard(const struct learner *learner)
{
    return learner->first_heard_at != NEVER;
}

/* A recording has no times to go by. */
bool learner_suggest_silence(const struct learner *learner, struct cause *words)
{
    uint64_t now = clock_now();
    uint64_t pause = max_time(learner->longest_pause, now - learner->last_heard_at);
    if (!learner->options->link.kind->is_live || !learner_has_heard(learner) ||
        now - learner->first_heard_at < max_time(PAUSES_TO_BE_STEADY * pause, SECOND))
        return false;
    cause_set(words,
              _("the host never paused for more than %.1f s. If that holds on all its pages, "
                "\"silence = %u\" makes the panel say when it has stopped"),
              (double)pause / SECOND, (unsigned)(PAUSES_IN_A_SILENCE * pause / SECOND + 2));
    return true;
}

int learner_save(struct learner *learner, struct cause *cause)
{
    const char *path = learner->options->display.startup;
    struct lesson *lesson = &learner->lesson;
    if (learner->options->learn_for && !learner->is_complete)
        return FAIL(cause, -EINTR, "interrupted, so %s stays as it is", path);
    struct cause suggestion;
    if (learner_suggest_silence(learner, &suggestion))
        log_info("%s", suggestion.text);
    lesson_shorten(lesson);
    if (lesson->out_of_memory)
        return FAIL_NO_MEMORY(cause);
    if (lesson->count == 0)
        return FAIL(cause, -ENODATA, _("the host sent nothing to learn, so %s stays as it is"),
                    path);
    if (lesson->is_full)
        log_warning("the host sent more than a script can hold; the rest is left out");
    int result =
        replace_file(path, REPLACE_DURABLY | REPLACE_KEEPING_OLD, draft_write, lesson, cause);
    if (result == 0)
        log_info("wrote the start-up script %s. All that it draws is marked as unconfirmed; take "
                 "the ? off the lines that draw what is always there",
                 path);
    return result;
}
