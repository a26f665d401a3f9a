/* The journal's records: the link's bytes as they arrive, and the display's events as they are
 * applied. */
#pragma once

#include "daemon/display/event.h"
#include "daemon/link/link.h"
#include "daemon/resume/state_file.h"

struct journal_writer {
    struct link_journal for_link;
    struct state_file *file;
    /* The host's latest events, which are yet to be written. */
    struct event run;
    size_t run_used;
    int run_count;
};

void journal_writer_init(struct journal_writer *writer, struct state_file *file);
void journal_add_event(struct journal_writer *writer, const struct event *event, size_t used);

/* A run is a burst of the host's commands that shares one record, and so one time. No reply may go
 * out before it is written, or a restart would run those commands again and answer them twice.
 * Returns false if the event does not continue the run. */
bool journal_add_to_run(struct journal_writer *writer, const struct event *event, size_t used);
void journal_write_run(struct journal_writer *writer); /* only one that has events */

enum record_kind { RECORD_RECEIVED, RECORD_ORPHANED, RECORD_EVENT };

struct record {
    enum record_kind kind;
    size_t size;          /* in the journal */
    const uint8_t *bytes; /* that were received */
    size_t length;
    struct event event; /* the bytes of EVENT_BYTES are in the input, and not here */
    size_t used;        /* of those */
    int count;          /* of the events that took them */
};

/* The record at a place before the journal's end. Returns false if it is damaged. */
bool journal_read_record(const struct state_file *file, size_t place, struct record *record);

/* What a read had brought when the daemon was killed. It may be empty. */
struct record journal_last_read(const struct state_file *file);
