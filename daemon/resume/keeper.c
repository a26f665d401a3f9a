#include "daemon/resume/keeper.h"

#include "daemon/resume/checkpoint.h"
#include "daemon/resume/journal.h"
#include "daemon/resume/restore.h"
#include "daemon/resume/strikes.h"
#include "daemon/resume/tile_file.h"
#include "daemon/resume/touch_note.h"
#include "daemon/system/clock.h"
#include "daemon/system/log.h"
#include "render/screen_archive.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#define REST_FACTOR 50      /* before a checkpoint, so that they take 2% of the time */
#define TILES_OF_OVERHEAD 8 /* the rest of a checkpoint costs about as much as so many tiles */
#define SMALL_WORK (10 * MILLISECOND) /* which a restart may well run again */
#define JOURNAL_GOAL (2 * MIB)
#define RETRY_INTERVAL (5 * SECOND)
#define PROBATION (10 * SECOND) /* a daemon that lives this long clears the strikes */

struct keeper {
    struct state_file file; /* its folder is locked */
    struct tile_file tiles;
    struct journal_writer journal;
    struct touch_note touch_note;
    struct backlog backlog; /* until the link has it; without a link, its input stays empty */
    struct display *display;
    struct link *link;
    struct cause last_problem;
    bool is_warm;
    unsigned strikes;
    uint64_t started_at;

    uint32_t done; /* the journal's length before the event or the slow drawing at hand */
    bool is_retry; /* of the host's command at hand */

    /* The last checkpoint, and what has happened since. */
    uint64_t saved_at, cost_of_a_tile, work;
    unsigned card_open_count;
    bool has_failed;
};

static void report(struct keeper *keeper, int error, const char *problem)
{
    log_on_change(&keeper->last_problem, "a restart would start cold for now: %s%s", problem,
                  error == -ENOSPC ? ", beyond the 16 MiB that are left free for the system" : "");
}

int keeper_create(struct keeper **keeper, const char *folder, struct cause *cause)
{
    struct keeper *made = calloc(1, sizeof *made);
    if (!made || input_init(&made->backlog.input) < 0) {
        free(made);
        return FAIL_NO_MEMORY(cause);
    }
    snprintf(made->file.path, sizeof made->file.path, "%s/state", folder);
    made->tiles.fd = -1;
    mkdir(folder, 0700);
    made->file.folder = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (made->file.folder >= 0 && flock(made->file.folder, LOCK_EX | LOCK_NB) < 0 &&
        errno == EWOULDBLOCK) {
        keeper_destroy(made);
        return FAIL(cause, -EBUSY, "%s is in use by another running mdisplayd", folder);
    }
    tile_file_open(&made->tiles, folder);
    made->touch_note.folder = made->file.folder;
    journal_writer_init(&made->journal, &made->file);
    strikes_watch(&made->file);
    *keeper = made;
    return 0;
}

static void give_up(struct keeper *keeper)
{
    state_file_give_up(&keeper->file);
    tile_file_clear(&keeper->tiles);
}

static int restore_from_file(struct keeper *keeper, struct display *display, struct cause *cause)
{
    int result = state_file_open(&keeper->file, cause);
    if (result < 0)
        return result;
    keeper->strikes = strikes_count(&keeper->file);
    if (keeper->strikes >= STRIKE_LIMIT)
        return FAIL(cause, -ELOOP, "mdisplayd has died %u times in a row with it", keeper->strikes);
    result = restore(&keeper->file, &keeper->tiles.store, display, &keeper->backlog, cause);
    if (result >= 0)
        tile_file_commit(&keeper->tiles);
    return result;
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
    if (blames_cold_start && display->config.startup)
        log_warning("%s may be the cause, and is left out", display->config.startup);
    input_clear(&keeper->backlog.input);
    replies_clear(&keeper->backlog.replies);
    keeper->backlog.is_retry = false;
    give_up(keeper);
    keeper->strikes = 0;
    return blames_cold_start ? RESTORE_BLAMES_COLD_START : RESTORE_FAILED;
}

static enum state_phase state_phase(const struct keeper *keeper)
{
    return keeper->is_warm ? STATE_WARM : STATE_COLD;
}

static void set_phase(struct keeper *keeper, enum command_phase phase)
{
    if (!keeper->display->held_by)
        keeper->done = state_file_journal_length(&keeper->file);
    if (keeper->file.header)
        keeper->file.header->unrecorded = (uint32_t)keeper->journal.run_count;
    state_file_set(&keeper->file, FIELD_DONE, (struct field_value){keeper->done, phase});
}

static void write_run(struct keeper *keeper)
{
    if (keeper->journal.run_count == 0)
        return;
    state_file_set(&keeper->file, FIELD_DONE, (struct field_value){keeper->done, COMMAND_AT_REST});
    journal_write_run(&keeper->journal);
    keeper->done = state_file_journal_length(&keeper->file);
    set_phase(keeper, COMMAND_AT_REST);
}

/* A kill between the two loses a reply. The other order would send one twice, which puts a host out
 * of step for good. */
static void flush_replies(struct keeper *keeper)
{
    write_run(keeper);
    state_file_set(&keeper->file, FIELD_ANSWERED,
                   (struct field_value){keeper->done, state_phase(keeper)});
    touch_note_write_if_open(&keeper->touch_note, &keeper->display->finger);
    if (keeper->link)
        keeper->link->kind->flush(keeper->link);
    touch_note_remove_if_closed(&keeper->touch_note, &keeper->display->finger);
}

static int save(struct keeper *keeper, struct cause *cause)
{
    struct input *input = keeper->link ? &keeper->link->input : &keeper->backlog.input;
    struct checkpoint checkpoint = {keeper->display, input, &keeper->tiles.store, keeper->is_warm,
                                    true};
    struct field_value fields[FIELD_COUNT] = {
        [FIELD_ANSWERED].phase = state_phase(keeper),
        [FIELD_STRIKES] = {keeper->strikes, DAEMON_SERVING},
    };
    char *bytes = NULL;
    size_t length;
    int result = checkpoint_save(&checkpoint, &bytes, &length);
    if (result < 0)
        cause_set(cause, "%s", strerror(-result));
    else
        result = state_file_write(&keeper->file, fields, bytes, length, cause);
    free(bytes);
    if (result < 0)
        give_up(keeper);
    else
        tile_file_commit(&keeper->tiles);
    return result;
}

static uint64_t tiles_to_save(const struct keeper *keeper)
{
    return screen_count_changed_tiles(keeper->display->screen) + TILES_OF_OVERHEAD;
}

static void write_checkpoint(struct keeper *keeper)
{
    struct cause cause;
    flush_replies(keeper);
    uint64_t tile_count = tiles_to_save(keeper);
    uint64_t start = clock_now();
    int result = save(keeper, &cause);
    if (result == -ENOSPC && !keeper->has_failed) /* it may fit, now that the old one is gone */
        result = save(keeper, &cause);
    if (result < 0)
        report(keeper, result, cause.text);
    keeper->saved_at = clock_now();
    keeper->cost_of_a_tile = (keeper->saved_at - start) / tile_count;
    keeper->has_failed = result < 0;
    keeper->done = 0;
    keeper->work = 0;
    keeper->card_open_count = keeper->display->card.open_count;
    keeper->file.error = 0;
}

void keeper_start(struct keeper *keeper, struct display *display, struct link *link)
{
    struct backlog *backlog = &keeper->backlog;
    keeper->display = display;
    keeper->link = link;
    keeper->started_at = clock_now();
    touch_note_read(&keeper->touch_note, display);
    if (link) {
        input_take_over(&link->input, &backlog->input);
        if (!link->connected)
            input_orphan_all(&link->input);
        for (size_t i = 0; i < backlog->replies.count; i++) {
            const struct reply *reply = replies_at(&backlog->replies, i);
            link->kind->send(link, reply->bytes, reply->length);
        }
        keeper->is_retry = backlog->is_retry;
    }
    input_clear(&backlog->input);
    keeper->done = JOURNAL_LIMIT; /* the link now has all the replies that the old file owed */
    write_checkpoint(keeper);
    if (link)
        link->journal = &keeper->journal.for_link;
}

/* A cold checkpoint leaves the display out, so a drawing of the demo is no obstacle. */
static bool can_write_checkpoint(const struct keeper *keeper)
{
    return !keeper->is_warm || !keeper->display->held_by;
}

static bool runs_hosts_command(const struct event *event)
{
    return event->origin == ORIGIN_HOST &&
           (event->kind == EVENT_BYTES || event->kind == EVENT_LINE ||
            event->kind == EVENT_DRAW_ON);
}

void keeper_before_event(struct keeper *keeper, struct event *event)
{
    const struct cold_start *start = &keeper->display->cold_start;
    if (!keeper->is_warm && event->origin <= ORIGIN_WORKBENCH && !start->demo && !start->startup) {
        keeper->is_warm = true;
        write_checkpoint(keeper);
        event->time = clock_now();
    }
    if (event->kind == EVENT_LINE)
        write_run(keeper);
    enum command_phase running = keeper->is_retry ? COMMAND_RUNNING_AGAIN : COMMAND_RUNNING;
    set_phase(keeper, runs_hosts_command(event) ? running : COMMAND_AT_REST);
    /* A line is journalled before it runs, since running it may free its text. If the daemon dies
     * in it, FIELD_DONE still points at its record, and a restart skips that. */
    if (event->kind == EVENT_LINE && keeper->is_warm)
        journal_add_event(&keeper->journal, event, 0);
}

void keeper_after_event(struct keeper *keeper, const struct event *event, size_t used,
                        uint64_t duration)
{
    /* A new density has begun the start-up script again, so nothing else had drawn. */
    if (keeper->is_warm && keeper->display->cold_start.startup) {
        keeper->is_warm = false;
        write_checkpoint(keeper);
    }
    if (!keeper->is_warm)
        return;
    keeper->work += duration;
    bool time_matters = display_due(keeper->display) != NEVER;
    if (time_matters || !journal_add_to_run(&keeper->journal, event, used)) {
        write_run(keeper);
        /* A line was journalled before it ran. A restart finishes a slow drawing in one go. */
        if (event->kind != EVENT_LINE && event->kind != EVENT_DRAW_ON)
            journal_add_event(&keeper->journal, event, used);
    }
    if (runs_hosts_command(event) && !keeper->display->held_by)
        keeper->is_retry = false;
    set_phase(keeper, COMMAND_AT_REST);
}

static uint64_t checkpoint_due(const struct keeper *keeper)
{
    const struct state_file *file = &keeper->file;
    if (!can_write_checkpoint(keeper))
        return NEVER;
    if (keeper->has_failed)
        return keeper->work > 0 ? keeper->saved_at + RETRY_INTERVAL : NEVER;
    if (!file->header || file->is_cramped || state_file_journal_length(file) > JOURNAL_GOAL)
        return 0;
    /* Running the journal again should be quick, and should not depend on files that may change. */
    bool has_read_card =
        keeper->is_warm && keeper->display->card.open_count != keeper->card_open_count;
    if (!has_read_card && keeper->work <= SMALL_WORK)
        return NEVER;
    uint64_t cost = keeper->cost_of_a_tile * tiles_to_save(keeper);
    return has_read_card || keeper->work > cost ? keeper->saved_at + REST_FACTOR * cost : NEVER;
}

uint64_t keeper_end_slice(struct keeper *keeper)
{
    flush_replies(keeper);
    if (keeper->file.error < 0)
        report(keeper, keeper->file.error, strerror(-keeper->file.error));
    uint64_t due = checkpoint_due(keeper);
    if (due == NEVER || due > clock_now())
        return due;
    write_checkpoint(keeper);
    return NEVER;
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
    tile_file_close(&keeper->tiles);
    input_finish(&keeper->backlog.input);
    if (keeper->file.folder >= 0)
        close(keeper->file.folder);
    free(keeper);
}
