#include "daemon/resume/rerun.h"

#include "daemon/feed.h"
#include "daemon/link/uart.h"
#include "daemon/resume/journal.h"

#include <string.h>

static void keep_reply(struct outlet *outlet, const uint8_t *bytes, size_t length, bool is_reply)
{
    struct rerun *rerun = CONTAINER_OF(outlet, struct rerun, outlet);
    if (is_reply && rerun->owes_replies && !rerun->backlog->input.sender_gone)
        replies_add(&rerun->backlog->replies, bytes, length);
}

/* The card may have changed since, so a complaint can be news. */
static void pass_complaint_on(struct outlet *outlet, enum remark remark, const void *kind,
                              const char *text)
{
    struct outlet *live = CONTAINER_OF(outlet, struct rerun, outlet)->live_outlet;
    if (remark == REMARK_COMPLAINT && live->say)
        live->say(live, remark, kind, text);
}

void rerun_begin(struct rerun *rerun, struct display *display, struct backlog *backlog)
{
    *rerun = (struct rerun){{.send = keep_reply, .say = pass_complaint_on},
                            display->outlet,
                            display,
                            .backlog = backlog};
    display->outlet = &rerun->outlet;
}

void rerun_end(struct rerun *rerun)
{
    rerun->display->outlet = rerun->live_outlet;
}

size_t rerun_receive(struct rerun *rerun, const uint8_t *bytes, size_t length)
{
    struct input *input = &rerun->backlog->input;
    uint8_t *space;
    length = min_size(input_space(input, &space), length);
    memcpy(space, bytes, length);
    if (input->is_marked)
        uart_commit_marked(input, space, length);
    else
        input_commit(input, length);
    return length;
}

void rerun_apply(struct rerun *rerun, const struct event *event)
{
    struct display *display = rerun->display;
    size_t used = display_apply(display, event);
    while (display->held_by)
        display_apply(display, &(struct event){EVENT_DRAW_ON, event->origin, event->time,
                                               .host = event->host});
    if (!is_fed(event))
        return;
    feed_consume(&rerun->backlog->input, event, used);
    rerun->consumed += event->kind == EVENT_BYTES ? (uint32_t)used : 1;
}

bool rerun_next_of_host(struct rerun *rerun, struct event *event)
{
    struct display *display = rerun->display;
    struct task *task = &display->tasks[ORIGIN_HOST];
    struct input *input = &rerun->backlog->input;
    if (!task->active && input_is_empty(input))
        return false;
    *event = task->active ? (struct event){0} : feed_next(input);
    event->time = max_time(display->now, task->resume_at);
    return !task->active || task_next_event(task, event);
}

/* Whether a daemon could have journalled it, in this state. */
static bool is_sound(const struct display *display, const struct event *event)
{
    bool is_from_a_sender = event->origin <= ORIGIN_WORKBENCH;
    if (event->time >= TIME_LIMIT || event->origin > ORIGIN_DAEMON)
        return false;
    switch (event->kind) {
    case EVENT_BYTES:
    case EVENT_LINE_ERROR:
    case EVENT_HOST_LEFT:
        return display_takes_input(display);
    case EVENT_END:
        return is_from_a_sender && event->value <= 0 && event->value > -4096;
    case EVENT_START:
    case EVENT_LINE:
    case EVENT_STOP:
    case EVENT_RESET:
    case EVENT_POWER:
        return is_from_a_sender;
    case EVENT_TOUCH:
        return display->family->touch && event->x >= 0 && event->y >= 0;
    case EVENT_DEADLINE:
        return event->value >= 0 && event->value < DEADLINE_COUNT;
    case EVENT_DENSITY:
        return event->value <= (display->screen->dots ? 1 : DENSITY_LIMIT);
    default:
        return event->kind == EVENT_RECOGNISED;
    }
}

/* The event says how many bytes were offered, and the input has them. */
static bool rerun_fed_event(struct rerun *rerun, struct event event)
{
    struct input *input = &rerun->backlog->input;
    struct event next = feed_next(input);
    event.bytes = next.bytes;
    event.length = min_size(event.length, next.length);
    if (input_is_empty(input) || !display_takes_input(rerun->display) || next.kind != event.kind ||
        (event.kind == EVENT_BYTES && event.length == 0))
        return false;
    rerun_apply(rerun, &event);
    return true;
}

static bool rerun_event(struct rerun *rerun, const struct record *record)
{
    struct event event = record->event;
    uint32_t before = rerun->consumed;
    if (!is_sound(rerun->display, &event))
        return false;
    if (event.kind == EVENT_LINE_ERROR)
        return rerun_fed_event(rerun, event);
    if (event.kind != EVENT_BYTES) {
        rerun_apply(rerun, &event);
        return true;
    }
    for (int i = 0; i < record->count; i++) {
        event.length = record->event.length - (rerun->consumed - before);
        if (!rerun_fed_event(rerun, event))
            return false;
    }
    return rerun->consumed - before == record->used;
}

static bool rerun_record(struct rerun *rerun, const struct record *record)
{
    if (record->kind == RECORD_RECEIVED)
        return rerun_receive(rerun, record->bytes, record->length) == record->length ||
               !rerun->is_warm;
    if (record->kind == RECORD_EVENT)
        return rerun->is_warm && rerun_event(rerun, record);
    input_orphan_all(&rerun->backlog->input);
    replies_clear(&rerun->backlog->replies);
    return true;
}

bool rerun_journal(struct rerun *rerun, const struct state_file *file)
{
    uint32_t unfinished = state_file_get(file, FIELD_DONE).number;
    uint32_t answered = state_file_get(file, FIELD_ANSWERED).number;
    struct record record;
    for (size_t place = 0; place < state_file_journal_length(file); place += record.size) {
        rerun->owes_replies = place >= answered;
        if (!journal_read_record(file, place, &record))
            return false;
        /* If that was the host's, its bytes or its script's line are still to come. */
        if (record.kind == RECORD_EVENT && place == unfinished)
            continue;
        if (!rerun_record(rerun, &record))
            return false;
    }
    record = journal_last_read(file);
    if (record.length > 0 && !rerun_record(rerun, &record))
        return false;
    /* The host's latest commands had run, but were not in the journal yet. Run them now, so that
     * the next command in the input is the one that the daemon died in. */
    struct event event;
    bool was_running = rerun->is_warm && state_file_get(file, FIELD_DONE).phase != COMMAND_AT_REST;
    rerun->owes_replies = true;
    for (uint32_t left = was_running ? file->header->unrecorded : 0;
         left > 0 && rerun_next_of_host(rerun, &event); left--)
        rerun_apply(rerun, &event);
    return true;
}
