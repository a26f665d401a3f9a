#include "daemon/resume/keeper.h"

#include "daemon/resume/checkpoint.h"
#include "daemon/resume/restore.h"
#include "daemon/resume/strikes.h"
#include "daemon/resume/touch_note.h"
#include "daemon/system/clock.h"
#include "daemon/system/log.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#define REST_FACTOR 50 /* after a checkpoint, so that they take 2% of the time */
#define JOURNAL_GOAL (2 * MIB)
#define RETRY_INTERVAL (5 * SECOND)
#define PROBATION (10 * SECOND) /* a daemon that lives this long clears the strikes */

struct keeper {
    int folder; /* locked */
    struct state_file file;
    struct touch_note touch_note;
    struct backlog *backlog; /* until the link has it */
    struct display *display;
    struct link *link;
    struct input *input;
    struct input no_input; /* without a link */
    struct cause last_problem;
    bool is_warm;
    unsigned strikes;
    uint64_t started_at;

    /* The host's command at hand. */
    uint32_t done;
    uint32_t command_at;
    bool is_running, is_retry;

    /* The last checkpoint, and what has happened since. */
    uint64_t cost, rests_until, work;
    unsigned card_open_count;
};

static void report(struct keeper *keeper, const char *problem)
{
    log_on_change(&keeper->last_problem, "a restart would start cold for now: %s", problem);
}

static struct backlog *backlog_create(void)
{
    struct backlog *backlog = calloc(1, sizeof *backlog);
    if (backlog && input_init(&backlog->input) == 0)
        return backlog;
    free(backlog);
    return NULL;
}

static void drop_backlog(struct keeper *keeper)
{
    if (keeper->backlog)
        input_finish(&keeper->backlog->input);
    free(keeper->backlog);
    keeper->backlog = NULL;
}

int keeper_create(struct keeper **keeper, const char *folder, struct cause *cause)
{
    struct keeper *made = calloc(1, sizeof *made);
    if (!made || input_init(&made->no_input) < 0) {
        free(made);
        return FAIL_NO_MEMORY(cause);
    }
    snprintf(made->file.path, sizeof made->file.path, "%s/state", folder);
    mkdir(folder, 0700);
    made->folder = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (made->folder >= 0 && flock(made->folder, LOCK_EX | LOCK_NB) < 0 && errno == EWOULDBLOCK) {
        keeper_destroy(made);
        return FAIL(cause, -EBUSY, "%s is in use by another running mdisplayd", folder);
    }
    made->touch_note.folder = made->folder;
    strikes_watch(&made->file);
    *keeper = made;
    return 0;
}

static int restore_from_file(struct keeper *keeper, struct display *display, struct cause *cause)
{
    int result = state_file_open(&keeper->file, cause);
    if (result < 0)
        return result;
    keeper->strikes = strikes_count(&keeper->file);
    if (keeper->strikes >= STRIKE_LIMIT)
        return FAIL(cause, -ELOOP, "mdisplayd has died %u times in a row with it", keeper->strikes);
    keeper->backlog = backlog_create();
    return keeper->backlog ? restore(&keeper->file, display, keeper->backlog, cause)
                           : FAIL_NO_MEMORY(cause);
}

enum restore_outcome keeper_restore(struct keeper *keeper, struct display *display)
{
    struct cause cause;
    int result = restore_from_file(keeper, display, &cause);
    keeper->is_warm = result > 0;
    if (keeper->is_warm)
        log_info("resumed from %s%s", keeper->file.path,
                 display->awaits_host ? "; the picture appears with the host's first command" : "");
    if (result >= 0 || result == -ENOENT)
        return keeper->is_warm ? RESTORE_WARM : RESTORE_COLD;
    log_warning("starting cold, without %s: %s", keeper->file.path, cause.text);
    bool blames_cold_start =
        result == -ELOOP && state_file_get(&keeper->file, FIELD_ANSWERED).phase == STATE_COLD;
    if (blames_cold_start && display->startup_path)
        log_warning("%s may be the cause, and is left out", display->startup_path);
    drop_backlog(keeper);
    state_file_remove(&keeper->file);
    keeper->strikes = 0;
    return blames_cold_start ? RESTORE_BLAMES_COLD_START : RESTORE_FAILED;
}

/* A sender who has gone wants no replies. */
static uint32_t answered_position(const struct keeper *keeper)
{
    const struct input *input = keeper->input;
    return input->orphaned || input->sender_gone ? input->position + (uint32_t)input->orphaned
                                                 : keeper->done;
}

/* A kill between the two loses a reply. The other order would send one twice, which puts a host out
 * of step for good. */
static void flush_replies(struct keeper *keeper)
{
    state_file_set(
        &keeper->file, FIELD_ANSWERED,
        (struct field_value){answered_position(keeper), keeper->is_warm ? STATE_WARM : STATE_COLD});
    touch_note_write_if_open(&keeper->touch_note, &keeper->display->open_touch);
    if (keeper->link)
        keeper->link->kind->flush(keeper->link);
    touch_note_remove_if_closed(&keeper->touch_note, &keeper->display->open_touch);
}

static enum command_phase resting_phase(const struct keeper *keeper)
{
    const struct task *task = &keeper->display->tasks[ORIGIN_HOST];
    return task->active || task->head_start ? COMMAND_WAITING : COMMAND_NOT_BEGUN;
}

static void set_phase(struct keeper *keeper, enum command_phase phase)
{
    state_file_set(&keeper->file, FIELD_DONE, (struct field_value){keeper->done, phase});
}

static void write_checkpoint(struct keeper *keeper)
{
    struct display *display = keeper->display;
    struct checkpoint checkpoint = {display, keeper->input, keeper->is_warm, true};
    struct state_summary summary = {
        .fields[FIELD_DONE].phase = resting_phase(keeper),
        .fields[FIELD_ANSWERED] = {(uint32_t)keeper->input->orphaned,
                                   keeper->is_warm ? STATE_WARM : STATE_COLD},
        .fields[FIELD_STRIKES] = {keeper->strikes, DAEMON_SERVING},
        .command_at = keeper->command_at,
    };
    struct cause cause;
    flush_replies(keeper);
    uint64_t start = clock_now();
    int result = state_file_write(&keeper->file, &summary, checkpoint_save, &checkpoint, &cause);
    display->now = clock_now();
    if (result < 0)
        report(keeper, cause.text);
    keeper->input->position = keeper->done = 0;
    keeper->cost = display->now - start;
    keeper->rests_until = display->now + (result < 0 ? RETRY_INTERVAL : keeper->cost * REST_FACTOR);
    keeper->work = 0;
    keeper->card_open_count = display->card.open_count;
    keeper->file.error = 0;
    display->changed_without_input = false;
}

static void hand_backlog_to_link(struct keeper *keeper)
{
    struct backlog *backlog = keeper->backlog;
    struct link *link = keeper->link;
    input_take_over(&link->input, &backlog->input);
    if (!link->connected)
        input_orphan_all(&link->input);
    for (size_t i = 0; i < backlog->replies.count; i++) {
        const struct reply *reply = replies_at(&backlog->replies, i);
        link->kind->send(link, reply->bytes, reply->length);
    }
    keeper->done = link->input.position;
    keeper->is_retry = backlog->is_retry;
}

static uint32_t command_start(const struct display *display)
{
    return (uint32_t)((display->now - display->tasks[ORIGIN_HOST].head_start) / MILLISECOND);
}

void keeper_start(struct keeper *keeper, struct display *display, struct link *link)
{
    keeper->display = display;
    keeper->link = link;
    keeper->input = link ? &link->input : &keeper->no_input;
    keeper->started_at = clock_now();
    keeper->command_at = command_start(display);
    struct open_touch touch = touch_note_read(&keeper->touch_note, display->screen);
    if (display->ops == &mdisplay_ops) /* also after a cold start, since the host still waits */
        display->open_touch = touch;
    if (link && keeper->backlog)
        hand_backlog_to_link(keeper);
    drop_backlog(keeper);
    write_checkpoint(keeper);
    if (link)
        link->journal = &keeper->file;
}

/* A cold checkpoint leaves the display out, so the demo and the start-up script are no obstacle. */
static bool can_write_checkpoint(const struct keeper *keeper)
{
    return !keeper->is_warm || display_takes_input(keeper->display);
}

uint64_t keeper_due(const struct keeper *keeper)
{
    const struct display *display = keeper->display;
    const struct state_file *file = &keeper->file;
    if (!can_write_checkpoint(keeper))
        return NEVER;
    if (!file->header)
        return keeper->work > 0 || display->changed_without_input ? keeper->rests_until : NEVER;
    if (display->changed_without_input ||
        state_file_get(file, FIELD_RECEIVED).number > JOURNAL_GOAL)
        return 0;
    /* Running the journal again should be quick, and should not depend on files that may change. */
    bool has_read_card = keeper->is_warm && display->card.open_count != keeper->card_open_count;
    return keeper->work > keeper->cost || has_read_card ? keeper->rests_until : NEVER;
}

static void write_checkpoint_if_due(struct keeper *keeper, bool feeds)
{
    struct display *display = keeper->display;
    if (!keeper->is_warm && (feeds || display->changed_without_input))
        keeper->is_warm = display->changed_without_input = true;
    if (keeper_due(keeper) <= display->now)
        write_checkpoint(keeper);
}

void keeper_before_step(struct keeper *keeper, bool feeds)
{
    const struct display *display = keeper->display;
    write_checkpoint_if_due(keeper, feeds);
    keeper->is_running = feeds || task_due(&display->tasks[ORIGIN_HOST]) <= display->now;
    if (feeds)
        keeper->command_at = command_start(display);
    if (keeper->file.header)
        keeper->file.header->command_at = keeper->command_at;
    if (keeper->is_running)
        set_phase(keeper, keeper->is_retry ? COMMAND_RUNNING_AGAIN : COMMAND_RUNNING);
}

void keeper_after_step(struct keeper *keeper, uint64_t duration)
{
    struct task *task = &keeper->display->tasks[ORIGIN_HOST];
    if (!keeper->is_running)
        return;
    keeper->work += duration;
    if (!task->active) {
        task->head_start = 0;
        keeper->done = keeper->input->position;
        keeper->is_retry = false;
    }
    set_phase(keeper, resting_phase(keeper));
}

void keeper_end_slice(struct keeper *keeper)
{
    flush_replies(keeper);
    if (keeper->file.error < 0)
        report(keeper, strerror(-keeper->file.error));
    write_checkpoint_if_due(keeper, false);
}

void keeper_note_alive(struct keeper *keeper)
{
    state_file_note_alive(&keeper->file);
    if (keeper->strikes == 0 || clock_now() - keeper->started_at < PROBATION)
        return;
    keeper->strikes = 0;
    state_file_set(&keeper->file, FIELD_STRIKES, (struct field_value){0, DAEMON_SERVING});
}

void keeper_destroy(struct keeper *keeper)
{
    if (!keeper)
        return;
    if (keeper->display && can_write_checkpoint(keeper))
        write_checkpoint(keeper);
    if (keeper->link)
        keeper->link->journal = NULL;
    state_file_set(&keeper->file, FIELD_STRIKES, (struct field_value){0, DAEMON_EXITED});
    strikes_watch(NULL);
    state_file_close(&keeper->file);
    drop_backlog(keeper);
    input_finish(&keeper->no_input);
    if (keeper->folder >= 0)
        close(keeper->folder);
    free(keeper);
}
