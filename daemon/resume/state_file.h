/* The main file of --resume: a header, a checkpoint, and a journal of what came since. It is
 * mapped, so keeping it current takes no system call, and a kill at any instruction leaves it
 * sound. docs/reference/resume.md has the format. */
#pragma once

#include "base/cause.h"
#include "render/archive.h"

#include <limits.h>
#include <sys/types.h>

#define JOURNAL_LIMIT (4 * MIB - 64 * KIB)
#define READ_LIMIT (16 * KIB)

/* Each is stored in one write, with a check byte. A place is an offset in the journal. */
enum state_field {
    FIELD_RECEIVED, /* the journal's length */
    FIELD_DONE,     /* the place of the event that has not finished, and enum command_phase */
    FIELD_ANSWERED, /* events before this place need no reply; and enum state_phase */
    FIELD_STRIKES,  /* early deaths in a row, and enum daemon_phase */
    FIELD_COUNT,
};

struct field_value {
    uint32_t number; /* below 4 Mi */
    unsigned phase;  /* below 4 */
};

/* Of the host's command at hand. Only format 6 has COMMAND_WAITING. */
enum command_phase { COMMAND_AT_REST, COMMAND_WAITING, COMMAND_RUNNING, COMMAND_RUNNING_AGAIN };
enum state_phase { STATE_COLD, STATE_WARM }; /* whether anything has run since the cold start */
enum daemon_phase { DAEMON_EXITED, DAEMON_STARTING, DAEMON_SERVING, DAEMON_FAULTED };

struct state_header {
    char magic[16];
    uint32_t format;
    uint32_t checkpoint_length, checkpoint_crc;
    uint32_t journal_crcs[2]; /* FIELD_RECEIVED says which is current */
    uint32_t fields[FIELD_COUNT];
    uint32_t alive_at; /* seconds since boot */
    union {
        uint32_t unrecorded; /* host's events between FIELD_DONE and the one that is running */
        uint32_t command_at; /* in format 6: when the unfinished one began, in milliseconds */
    };
};

struct state_file {
    char path[PATH_MAX];
    int folder; /* that it is in */
    int fd;
    volatile struct state_header *header; /* NULL while there is no file */
    uint8_t *journal;
    size_t journal_room; /* that the file has */
    bool is_cramped;     /* the journal may soon find no room */
    int error;           /* why the journal could not go on */
};

/* Checks all of the file. No file is -ENOENT. */
int state_file_open(struct state_file *file, struct cause *cause);
void state_file_close(struct state_file *file);

/* Leaves it empty, so that the next daemon can tell that a state was lost. */
void state_file_give_up(struct state_file *file);

/* Replaces the file with a new checkpoint and an empty journal. */
int state_file_write(struct state_file *file, const struct field_value fields[FIELD_COUNT],
                     const void *checkpoint, size_t length, struct cause *cause);

/* For an open file. */
struct archive state_file_checkpoint(const struct state_file *file);
struct field_value state_file_get(const struct state_file *file, enum state_field field);

/* How many bytes a kill has left uncounted, `lead` bytes beyond the journal's end. */
size_t state_file_last_read(const struct state_file *file, size_t lead);

/* These also work without one. If the journal cannot take more, the file is given up. */
void state_file_set(struct state_file *file, enum state_field field, struct field_value value);
void state_file_note_alive(struct state_file *file);
uint32_t state_file_journal_length(const struct state_file *file);
uint8_t *state_file_reserve(struct state_file *file, size_t length); /* at its end; or NULL */

/* For what is reserved. Committing also ends a read. */
void state_file_begin_read(struct state_file *file);
void state_file_commit(struct state_file *file, size_t length);

/* Since the last state_file_note_alive(), if that was in this boot. */
uint32_t state_file_age_in_seconds(const struct state_file *file);
