#include "daemon/resume/restore.h"

#include "daemon/resume/checkpoint.h"
#include "daemon/system/clock.h"

#include <errno.h>

#define FRESH_SECONDS 60

static void trace_live(struct outlet *outlet, const struct outcome *outcome)
{
    struct outlet *live = CONTAINER_OF(outlet, struct rerun, outlet)->live_outlet;
    if (live->trace)
        live->trace(live, outcome);
}

static void refuse_fatal_command(struct rerun *rerun)
{
    struct event event;
    if (!rerun_next_of_host(rerun, &event))
        return;
    event.is_fatal = true;
    rerun->owes_replies = true;
    rerun->outlet.trace = trace_live;
    rerun_apply(rerun, &event);
    rerun->outlet.trace = NULL;
}

/* The host has moved on: it waits for no reply, and will not finish the command that it was at. */
static void put_in_the_past(struct rerun *rerun)
{
    struct event event;
    while (rerun_next_of_host(rerun, &event))
        rerun_apply(rerun, &event);
    rerun_apply(rerun, &(struct event){EVENT_HOST_LEFT, ORIGIN_HOST, .time = clock_now()});
    replies_clear(&rerun->backlog->replies);
}

static bool catch_up(struct rerun *rerun, const struct state_file *file, bool is_fresh)
{
    enum command_phase phase = state_file_get(file, FIELD_DONE).phase;
    if (!(file->header->format == 6 ? rerun_journal_of_format_6 : rerun_journal)(rerun, file))
        return false;
    if (rerun->is_warm && phase == COMMAND_RUNNING_AGAIN)
        refuse_fatal_command(rerun);
    if (is_fresh)
        rerun->backlog->is_retry = phase == COMMAND_RUNNING;
    else if (rerun->is_warm)
        put_in_the_past(rerun);
    else
        input_clear(&rerun->backlog->input);
    return true;
}

int restore(const struct state_file *file, struct tile_store *tiles, struct display *display,
            struct backlog *backlog, struct cause *cause)
{
    struct checkpoint checkpoint = {display, &backlog->input, tiles, false, false};
    struct rerun rerun;
    int result = screen_cover(display->screen) < 0
                     ? FAIL_NO_MEMORY(cause)
                     : checkpoint_load(&checkpoint, state_file_checkpoint(file), cause);
    if (result < 0)
        return result;
    bool is_fresh = checkpoint.is_of_this_boot && state_file_age_in_seconds(file) <= FRESH_SECONDS;
    rerun_begin(&rerun, display, backlog);
    rerun.is_warm = checkpoint.is_warm;
    bool is_whole = catch_up(&rerun, file, is_fresh);
    rerun_end(&rerun);
    if (!is_whole)
        return FAIL(cause, -EIO, "it is damaged");
    if (display->family->check_state && display->family->check_state(display, cause) < 0)
        return -ESTALE;
    if (checkpoint.is_warm)
        display_apply(display, &(struct event){EVENT_RESTART, ORIGIN_DAEMON, clock_now(),
                                               .value = !is_fresh});
    display_present(display);
    return checkpoint.is_warm;
}
