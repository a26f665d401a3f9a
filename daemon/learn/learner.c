#include "daemon/learn/learner.h"

#include "base/replace_file.h"
#include "daemon/learn/draft.h"
#include "daemon/system/clock.h"
#include "daemon/system/log.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <unistd.h>

struct learner {
    const struct options *options;
    struct transcript transcript;
    struct timer timer;
    bool has_heard, is_complete;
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

int learner_create(struct learner **learner, struct display *display, const struct options *options,
                   struct cause *cause)
{
    int result = replace_file_check(options->display.startup, cause);
    if (result < 0)
        return result;
    struct learner *made = calloc(1, sizeof *made);
    if (!made)
        return FAIL_NO_MEMORY(cause);
    timer_init(&made->timer, on_timer);
    made->options = options;
    display->transcript = &made->transcript;
    if (options->learn_for) {
        sd_event_add_io(SD_EVENT_DEFAULT, NULL, STDIN_FILENO, EPOLLIN, on_key, made);
        puts("\nNow switch the machine on.");
    } else if (options->link.kind->is_live) {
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
    transcript_finish(&learner->transcript);
    free(learner);
}

void learner_notify(struct learner *learner)
{
    uint64_t duration = learner->options->learn_for;
    if (!duration || learner->has_heard || learner->transcript.count == 0)
        return;
    learner->has_heard = true;
    timer_set(&learner->timer, learner->transcript.entries->time + duration);
    printf("The host is talking. Recording for %" PRIu64
           " s, as long as this Pi takes to boot; Enter ends it sooner.\n",
           duration / SECOND);
}

static void list_digits(const struct draft *draft, const char *path)
{
    bool is_first = true;
    for (const struct draft_line *line = draft->lines; line < draft->lines + draft->count; line++) {
        if (!line->shows_digits)
            continue;
        if (is_first)
            log_info("these texts have digits and did not change; take any that is a reading out "
                     "of the script, or its old value will show:");
        is_first = false;
        log_info("%s:%u: %s", path, line->number, line->text);
    }
}

int learner_save(struct learner *learner, struct cause *cause)
{
    const char *path = learner->options->display.startup;
    struct draft draft;
    if (learner->options->learn_for && !learner->is_complete)
        return FAIL(cause, -EINTR, "interrupted, so %s stays as it is", path);
    if (learner->transcript.count == 0)
        return FAIL(cause, -ENODATA, "the host sent nothing to learn, so %s stays as it is", path);
    if (learner->transcript.is_full)
        log_warning("the host sent more than a script can hold; the rest is left out");
    struct phrase label = config_label(&learner->options->display);
    int result =
        draft_init(&draft, &learner->transcript, label.text) < 0
            ? FAIL_NO_MEMORY(cause)
            : replace_file(path, REPLACE_DURABLY | REPLACE_KEEPING_OLD, draft_write, &draft, cause);
    if (result == 0) {
        log_info("wrote the start-up script %s", path);
        list_digits(&draft, path);
    }
    draft_finish(&draft);
    return result;
}
