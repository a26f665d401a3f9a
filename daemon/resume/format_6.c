/* The journal of format 6 is the link's bytes alone. Its places count the bytes and line errors of
 * the input, and its checkpoint lies before any delay or script that the host had under way. */
#include "daemon/resume/rerun.h"
#include "daemon/system/clock.h"

struct unread {
    const uint8_t *bytes;
    size_t length;
};

static void refill(struct rerun *rerun, struct unread *journal)
{
    size_t length;
    do {
        length = rerun_receive(rerun, journal->bytes, journal->length);
        journal->bytes += length;
        journal->length -= length;
    } while (length > 0);
}

/* From when it began, and as far as it would have come by now. */
static void take_up_waiting_command(struct rerun *rerun, const struct state_file *file)
{
    struct event event;
    uint64_t now = clock_now();
    uint32_t milliseconds = (uint32_t)(now / MILLISECOND) - file->header->command_at;
    rerun->display->now = now - min_time(now, milliseconds * MILLISECOND);
    do {
        if (!rerun_next_of_host(rerun, &event) || event.time > now)
            return;
        rerun_apply(rerun, &event);
    } while (rerun->display->tasks[ORIGIN_HOST].active);
}

bool rerun_journal_of_format_6(struct rerun *rerun, const struct state_file *file)
{
    struct input *input = &rerun->backlog->input;
    struct unread journal = {file->journal,
                             state_file_journal_length(file) + state_file_last_read(file, 0)};
    struct field_value done = state_file_get(file, FIELD_DONE);
    uint32_t answered = state_file_get(file, FIELD_ANSWERED).number;
    const struct task *task = &rerun->display->tasks[ORIGIN_HOST];
    struct event event;
    while (rerun->is_warm && (rerun->consumed < done.number || task->active)) {
        if (input_is_empty(input))
            refill(rerun, &journal);
        if (!rerun_next_of_host(rerun, &event))
            return false;
        if (!task->active) {
            rerun->owes_replies = rerun->consumed >= answered;
            event.length = min_size(event.length, done.number - rerun->consumed);
        }
        rerun_apply(rerun, &event);
    }
    refill(rerun, &journal);
    if (answered > rerun->consumed)
        input->orphaned = min_size(answered - rerun->consumed, input_length(input));
    rerun->owes_replies = true;
    if (rerun->is_warm && done.phase == COMMAND_WAITING)
        take_up_waiting_command(rerun, file);
    return journal.length == 0 || !rerun->is_warm;
}
