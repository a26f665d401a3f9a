/* The one file of --resume: a header, a checkpoint, and a journal of the input since. It is mapped,
 * so keeping it current takes no system call, and a kill at any instruction leaves it sound.
 * docs/resume.md has the format. */
#pragma once

#include "base/cause.h"
#include "render/archive.h"

#include <limits.h>
#include <sys/types.h>

#define JOURNAL_LIMIT (3 * MIB)

/* Each is stored in one write, with a check byte. Positions count bytes and line errors, from the
 * start of the input that waited when the checkpoint was made. */
enum state_field {
    FIELD_RECEIVED, /* the journal's length */
    FIELD_DONE,     /* the position after the last finished command, and enum command_phase */
    FIELD_ANSWERED, /* commands up to this position need no reply; and enum state_phase */
    FIELD_STRIKES,  /* early deaths in a row, and enum daemon_phase */
    FIELD_COUNT,
};

struct field_value {
    uint32_t number; /* below 4 Mi */
    unsigned phase;  /* below 4 */
};

/* Of the command after the last finished one. */
enum command_phase { COMMAND_NOT_BEGUN, COMMAND_WAITING, COMMAND_RUNNING, COMMAND_RUNNING_AGAIN };
enum state_phase { STATE_COLD, STATE_WARM }; /* whether anything has run since the cold start */
enum daemon_phase { DAEMON_EXITED, DAEMON_STARTING, DAEMON_SERVING, DAEMON_FAULTED };

struct state_header {
    char magic[16];
    uint32_t format;
    uint32_t checkpoint_length, checkpoint_crc;
    uint32_t journal_crcs[2]; /* FIELD_RECEIVED says which is current */
    uint32_t fields[FIELD_COUNT];
    uint32_t alive_at;   /* seconds since boot */
    uint32_t command_at; /* when the unfinished one began, in monotonic milliseconds */
};

struct state_file {
    char path[PATH_MAX];
    int fd;
    volatile struct state_header *header; /* NULL while there is no file */
    uint8_t *journal;
    size_t journal_room; /* that the file has */
    int error;           /* why the journal could not go on */
};

struct state_summary {
    struct field_value fields[FIELD_COUNT];
    uint32_t command_at;
};

typedef void checkpoint_writer(void *context, struct archive *archive);

/* Checks all of the file. No file is -ENOENT. */
int state_file_open(struct state_file *file, struct cause *cause);
void state_file_close(struct state_file *file);
void state_file_remove(struct state_file *file);

/* Replaces the file with a new checkpoint and an empty journal. After a failure there is none. */
int state_file_write(struct state_file *file, const struct state_summary *summary,
                     checkpoint_writer *write, void *context, struct cause *cause);

/* For an open file. */
struct archive state_file_checkpoint(const struct state_file *file);
size_t state_file_journal_length(const struct state_file *file);
struct field_value state_file_get(const struct state_file *file, enum state_field field);

/* These also work without one. If the journal cannot take more, the file is removed. */
void state_file_set(struct state_file *file, enum state_field field, struct field_value value);
void state_file_note_alive(struct state_file *file);
void state_file_append(struct state_file *file, const uint8_t *bytes, size_t length);
ssize_t state_file_read_from(struct state_file *file, int fd, uint8_t *bytes, size_t size);

/* Since the last state_file_note_alive(), if that was in this boot. */
uint32_t state_file_age_in_seconds(const struct state_file *file);
