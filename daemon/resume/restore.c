#include "daemon/resume/restore.h"

#include "daemon/link/uart.h"
#include "daemon/resume/checkpoint.h"
#include "daemon/system/clock.h"

#include <errno.h>
#include <string.h>

#define FRESH_SECONDS 60

struct rerun {
    struct display *display;
    struct backlog *backlog;
    const uint8_t *journal; /* the part that is not in the input yet */
    size_t journal_length;
    uint32_t answered;
};

static void keep_reply(void *context, const uint8_t *bytes, size_t length, bool is_reply)
{
    struct rerun *rerun = context;
    if (is_reply && rerun->backlog->input.position >= rerun->answered)
        replies_add(&rerun->backlog->replies, bytes, length);
}

/* Returns false when the journal is used up, or the input is full. */
static bool refill(struct rerun *rerun)
{
    struct input *input = &rerun->backlog->input;
    uint8_t *space;
    size_t length = min_size(input_space(input, &space), rerun->journal_length);
    memcpy(space, rerun->journal, length);
    if (input->is_marked)
        uart_commit_marked(input, space, length);
    else
        input_commit(input, length);
    rerun->journal += length;
    rerun->journal_length -= length;
    return length > 0;
}

/* Without waiting out any delay. */
static void run_command(struct rerun *rerun, uint32_t end)
{
    struct display *display = rerun->display;
    struct input *input = &rerun->backlog->input;
    struct task *task = &display->tasks[ORIGIN_HOST];
    const uint8_t *bytes;
    size_t length = min_size(input_peek(input, &bytes), end - input->position);
    if (length == 0) {
        input_consume_error(input);
        display->ops->line_error(display);
        return;
    }
    size_t used = display->ops->feed(display, bytes, length);
    while (task->active)
        task_step(task);
    input_consume(input, used);
}

static void run_until(struct rerun *rerun, uint32_t end)
{
    struct input *input = &rerun->backlog->input;
    while (input->position < end) {
        if (!input_is_empty(input))
            run_command(rerun, end);
        else if (!refill(rerun))
            return;
    }
}

static int catch_up(struct rerun *rerun, struct field_value done, struct cause *cause)
{
    struct display *display = rerun->display;
    struct input *input = &rerun->backlog->input;
    run_until(rerun, rerun->answered < done.number ? rerun->answered : done.number);
    run_until(rerun, done.number);
    while (refill(rerun))
        continue;
    if (input->position != done.number || rerun->journal_length > 0)
        return FAIL(cause, -EIO, "it is damaged");
    if (done.phase == COMMAND_RUNNING_AGAIN && !input_is_empty(input)) {
        display->trace.is_muted = false;
        display->refuses_command = true;
        run_command(rerun, UINT32_MAX);
        display->refuses_command = false;
        display->trace.is_muted = true;
    }
    return 0;
}

/* The host has moved on: it waits for no reply, and will not finish the command that it was at. */
static void put_in_the_past(struct rerun *rerun)
{
    run_until(rerun, UINT32_MAX);
    replies_clear(&rerun->backlog->replies);
    rerun->display->ops->end_of_input(rerun->display);
    rerun->display->awaits_host = true;
    rerun->display->contact = HOST_UNHEARD;
}

static void take_up_unfinished_command(struct rerun *rerun, const struct state_file *file)
{
    enum command_phase phase = state_file_get(file, FIELD_DONE).phase;
    uint32_t milliseconds = (uint32_t)(clock_now() / MILLISECOND) - file->header->command_at;
    if (input_is_empty(&rerun->backlog->input))
        return;
    if (phase == COMMAND_WAITING || phase == COMMAND_RUNNING)
        rerun->display->tasks[ORIGIN_HOST].head_start = milliseconds * MILLISECOND;
    rerun->backlog->is_retry = phase == COMMAND_RUNNING;
}

static int rerun_journal(struct rerun *rerun, const struct state_file *file, bool is_fresh,
                         struct cause *cause)
{
    struct display *display = rerun->display;
    struct input *input = &rerun->backlog->input;
    int result = catch_up(rerun, state_file_get(file, FIELD_DONE), cause);
    if (result < 0)
        return result;
    if (!is_fresh)
        put_in_the_past(rerun);
    if (display->contact == HOST_HEARD)
        display->contact = HOST_HEARD_BEFORE_RESTART;
    take_up_unfinished_command(rerun, file);
    if (rerun->answered > input->position)
        input->orphaned = min_size(rerun->answered - input->position, input_length(input));
    screen_mark_layers_provisional(display->screen);
    display->now = clock_now();
    return display->ops->restored(display, cause);
}

int restore(const struct state_file *file, struct display *display, struct backlog *backlog,
            struct cause *cause)
{
    struct checkpoint checkpoint = {display, &backlog->input, false, false};
    struct rerun rerun = {display, backlog, file->journal, state_file_journal_length(file),
                          state_file_get(file, FIELD_ANSWERED).number};
    int result = screen_cover(display->screen) < 0
                     ? FAIL_NO_MEMORY(cause)
                     : checkpoint_load(&checkpoint, state_file_checkpoint(file), cause);
    if (result < 0)
        return result;
    bool is_fresh = checkpoint.is_of_this_boot && state_file_age_in_seconds(file) <= FRESH_SECONDS;
    if (checkpoint.is_warm) {
        display->trace.is_muted = true;
        display->send = keep_reply;
        display->send_context = &rerun;
        result = rerun_journal(&rerun, file, is_fresh, cause);
        display->send = NULL;
        display->send_context = NULL;
        display->trace.is_muted = false;
    } else if (is_fresh) {
        while (refill(&rerun))
            continue;
    } else {
        input_clear(&backlog->input);
    }
    display_present(display);
    return result < 0 ? result : checkpoint.is_warm;
}
