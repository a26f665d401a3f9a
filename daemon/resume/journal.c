#include "daemon/resume/journal.h"

#include "base/encoding.h"

#include <string.h>
#include <unistd.h>

enum { IS_JOINING = 1, WAS_READ_AS_CHINESE = 2 };

/* Received bytes, or a line's text, follow it. */
struct record_head {
    uint8_t kind; /* enum record_kind; RECORD_EVENT has the event's kind added */
    uint8_t origin, host, flags;
    uint32_t length; /* of what follows, or of the bytes that the display was offered */
    uint64_t time;
    int32_t value; /* the event's, or how many of those bytes it took */
    int16_t x, y;  /* of a touch; or x counts the events that took the bytes */
};

static struct state_file *file_of(struct link_journal *journal)
{
    return CONTAINER_OF(journal, struct journal_writer, for_link)->file;
}

static void append(struct state_file *file, const struct record_head *head, const void *bytes,
                   size_t length)
{
    uint8_t *end = state_file_reserve(file, sizeof *head + length);
    if (!end)
        return;
    memcpy(end, head, sizeof *head);
    if (length > 0)
        memcpy(end + sizeof *head, bytes, length);
    state_file_commit(file, sizeof *head + length);
}

/* The kernel puts the bytes straight into the file, where a kill cannot lose them. */
static ssize_t read_into_journal(struct link_journal *journal, int fd, uint8_t *space, size_t room)
{
    struct state_file *file = file_of(journal);
    struct record_head head = {.kind = RECORD_RECEIVED};
    uint8_t *end = state_file_reserve(file, sizeof head + READ_LIMIT);
    if (!end)
        return read(fd, space, room);
    state_file_begin_read(file);
    ssize_t result = read(fd, end + sizeof head, min_size(room, READ_LIMIT));
    if (result <= 0) {
        state_file_commit(file, 0);
        return result;
    }
    head.length = (uint32_t)result;
    memcpy(end, &head, sizeof head);
    state_file_commit(file, sizeof head + head.length);
    memcpy(space, end + sizeof head, head.length);
    return result;
}

static void add_received(struct link_journal *journal, const uint8_t *bytes, size_t length)
{
    append(file_of(journal), &(struct record_head){RECORD_RECEIVED, .length = (uint32_t)length},
           bytes, length);
}

static void note_orphans(struct link_journal *journal)
{
    append(file_of(journal), &(struct record_head){.kind = RECORD_ORPHANED}, NULL, 0);
}

void journal_writer_init(struct journal_writer *writer, struct state_file *file)
{
    *writer =
        (struct journal_writer){{read_into_journal, add_received, note_orphans}, .file = file};
}

static void add_events(struct journal_writer *writer, const struct event *event, size_t used,
                       int count)
{
    const struct script_line *line = &event->line;
    bool is_bytes = event->kind == EVENT_BYTES;
    size_t text_length = event->kind == EVENT_LINE ? line->length : 0;
    bool is_chinese = text_length > 0 && line->ansi && strcmp(line->ansi, CHINESE_ANSI) == 0;
    struct record_head head = {
        .kind = (uint8_t)(RECORD_EVENT + event->kind),
        .origin = (uint8_t)event->origin,
        .host = (uint8_t)event->host,
        .flags = (event->is_joining ? IS_JOINING : 0) | (is_chinese ? WAS_READ_AS_CHINESE : 0),
        .length = (uint32_t)(is_bytes ? event->length : text_length),
        .time = event->time,
        .value = is_bytes ? (int32_t)used : event->value,
        .x = (int16_t)(is_bytes ? count : event->x),
        .y = (int16_t)event->y,
    };
    append(writer->file, &head, line->text, text_length);
}

void journal_add_event(struct journal_writer *writer, const struct event *event, size_t used)
{
    add_events(writer, event, used, 1);
}

bool journal_add_to_run(struct journal_writer *writer, const struct event *event, size_t used)
{
    const struct event *first = &writer->run;
    if (event->kind != EVENT_BYTES || event->is_joining || writer->run_count == INT16_MAX)
        return false;
    if (writer->run_count == 0)
        writer->run = *event;
    else if (event->host != first->host || event->length != first->length - writer->run_used)
        return false;
    writer->run_used += used;
    writer->run_count++;
    return true;
}

void journal_write_run(struct journal_writer *writer)
{
    add_events(writer, &writer->run, writer->run_used, writer->run_count);
    writer->run_used = 0;
    writer->run_count = 0;
}

bool journal_read_record(const struct state_file *file, size_t place, struct record *record)
{
    size_t left = state_file_journal_length(file) - place;
    struct record_head head;
    if (left < sizeof head)
        return false;
    memcpy(&head, file->journal + place, sizeof head);
    size_t length = head.kind == RECORD_EVENT + EVENT_BYTES ? 0 : head.length;
    const uint8_t *bytes = file->journal + place + sizeof head;
    *record = (struct record){
        .kind = (enum record_kind)min_int(head.kind, RECORD_EVENT),
        .size = sizeof head + length,
        .bytes = bytes,
        .length = length,
        .event = {(enum event_kind)(head.kind - RECORD_EVENT), head.origin, head.time, head.host,
                  head.value, head.x, head.y, .length = head.length,
                  .line = {(const char *)bytes, length,
                           head.flags & WAS_READ_AS_CHINESE ? CHINESE_ANSI : NULL, NULL},
                  .is_joining = head.flags & IS_JOINING},
        .used = (size_t)head.value,
        .count = head.x,
    };
    return length <= left - sizeof head;
}

struct record journal_last_read(const struct state_file *file)
{
    size_t lead = sizeof(struct record_head);
    return (struct record){RECORD_RECEIVED,
                           .bytes = file->journal + state_file_journal_length(file) + lead,
                           .length = state_file_last_read(file, lead)};
}
