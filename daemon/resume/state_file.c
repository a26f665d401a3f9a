#include "daemon/resume/state_file.h"

#include "base/replace_file.h"
#include "daemon/resume/room.h"

#include <errno.h>
#include <fcntl.h>
#include <stdatomic.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>
#include <zlib.h>

#define MAGIC "mdisplayd state\n"
#define CHECKPOINT_LIMIT (640 * MIB) /* more than the densest layers take */
#define OPEN_FLAGS (O_CLOEXEC | O_NOCTTY | O_NONBLOCK | O_NOFOLLOW)
#define GROWTH (64 * KIB)

/* The kernel reads straight into the journal, where a kill cannot lose the bytes, but it can lose
 * their count. So the unused part holds a byte that hosts rarely send, and the count is found again
 * by looking for the last other one. */
#define FILLER 0xF7

enum { SECOND_CRC = 1, READING = 2 }; /* FIELD_RECEIVED's phase */

static uint32_t seal(struct field_value value)
{
    uint32_t bits = value.number << 2 | value.phase;
    return bits << 8 | ((bits ^ bits >> 8 ^ bits >> 16 ^ 0xA5) & 0xFF);
}

struct field_value state_file_get(const struct state_file *file, enum state_field field)
{
    uint32_t word = file->header->fields[field];
    return (struct field_value){word >> 10, word >> 8 & 3};
}

void state_file_set(struct state_file *file, enum state_field field, struct field_value value)
{
    /* The data must be stored before the field that points to it. */
    atomic_signal_fence(memory_order_seq_cst);
    if (file->header)
        file->header->fields[field] = seal(value);
}

static uint32_t seconds_since_boot(void)
{
    struct timespec now;
    clock_gettime(CLOCK_BOOTTIME, &now);
    return (uint32_t)now.tv_sec;
}

void state_file_note_alive(struct state_file *file)
{
    if (file->header)
        file->header->alive_at = seconds_since_boot();
}

uint32_t state_file_age_in_seconds(const struct state_file *file)
{
    return seconds_since_boot() - file->header->alive_at;
}

static size_t journal_offset(const struct state_file *file)
{
    return (size_t)(file->journal - (const uint8_t *)file->header);
}

void state_file_close(struct state_file *file)
{
    if (!file->header)
        return;
    void *memory = (void *)file->header;
    size_t size = journal_offset(file) + JOURNAL_LIMIT;
    file->header = NULL; /* first, for the signal handler */
    munmap(memory, size);
    close(file->fd);
}

void state_file_give_up(struct state_file *file)
{
    state_file_close(file);
    int fd = open(file->path, O_WRONLY | O_CREAT | O_TRUNC | OPEN_FLAGS, 0666);
    if (fd >= 0)
        close(fd);
    else
        unlink(file->path);
}

static int map(struct state_file *file, struct cause *cause)
{
    struct state_header header;
    struct stat status;
    bool has_status = fstat(file->fd, &status) == 0;
    if (has_status && status.st_size == 0)
        return FAIL(cause, -EIO, "the last daemon could not save its state, or it is damaged");
    if (!has_status || pread(file->fd, &header, sizeof header, 0) != sizeof header ||
        memcmp(header.magic, MAGIC, sizeof header.magic) != 0 ||
        header.format < ARCHIVE_OLDEST_FORMAT)
        return FAIL(cause, -EIO, "it is damaged");
    if (header.format > ARCHIVE_FORMAT)
        return FAIL(cause, -EIO, "its format, %u, is from a later mdisplayd, or it is damaged",
                    (unsigned)header.format);
    size_t offset = sizeof header + header.checkpoint_length;
    if (header.checkpoint_length > CHECKPOINT_LIMIT || status.st_size < (off_t)offset ||
        status.st_size > (off_t)(offset + JOURNAL_LIMIT))
        return FAIL(cause, -EIO, "it is damaged");
    void *memory =
        mmap(NULL, offset + JOURNAL_LIMIT, PROT_READ | PROT_WRITE, MAP_SHARED, file->fd, 0);
    if (memory == MAP_FAILED)
        return FAIL(cause, -ENOMEM, "cannot map it: %s", strerror(errno));
    file->journal = (uint8_t *)memory + offset;
    file->journal_room = (size_t)status.st_size - offset;
    file->header = memory;
    file->error = 0;
    file->is_cramped = false;
    return 0;
}

static int open_and_map(struct state_file *file, struct cause *cause)
{
    file->fd = open(file->path, O_RDWR | OPEN_FLAGS);
    if (file->fd < 0)
        return FAIL(cause, errno == ENOENT ? -ENOENT : -EIO, "%s", strerror(errno));
    int result = map(file, cause);
    if (result < 0)
        close(file->fd);
    return result;
}

struct archive state_file_checkpoint(const struct state_file *file)
{
    size_t length = journal_offset(file) - sizeof *file->header;
    return (struct archive){
        .next = file->journal - length, .format = file->header->format, .length = length};
}

static bool is_whole(const struct state_file *file)
{
    struct archive checkpoint = state_file_checkpoint(file);
    struct field_value received = state_file_get(file, FIELD_RECEIVED);
    for (enum state_field field = 0; field < FIELD_COUNT; field++)
        if (file->header->fields[field] != seal(state_file_get(file, field)))
            return false;
    return received.number <= file->journal_room &&
           crc32(0, checkpoint.next, (uInt)checkpoint.length) == file->header->checkpoint_crc &&
           crc32(0, file->journal, received.number) ==
               file->header->journal_crcs[received.phase & SECOND_CRC];
}

int state_file_open(struct state_file *file, struct cause *cause)
{
    int result = open_and_map(file, cause);
    if (result < 0 || is_whole(file))
        return result;
    state_file_close(file);
    return FAIL(cause, -EIO, "it is damaged");
}

uint32_t state_file_journal_length(const struct state_file *file)
{
    return file->header ? state_file_get(file, FIELD_RECEIVED).number : 0;
}

size_t state_file_last_read(const struct state_file *file, size_t lead)
{
    struct field_value received = state_file_get(file, FIELD_RECEIVED);
    size_t start = received.number + lead;
    size_t end = received.phase & READING ? min_size(start + READ_LIMIT, file->journal_room) : 0;
    while (end > start && file->journal[end - 1] == FILLER)
        end--;
    return end > start ? end - start : 0;
}

struct contents {
    struct state_header header;
    const void *checkpoint;
};

static int write_contents(void *context, FILE *stream)
{
    const struct contents *contents = context;
    bool is_written =
        fwrite(&contents->header, sizeof contents->header, 1, stream) == 1 &&
        fwrite(contents->checkpoint, contents->header.checkpoint_length, 1, stream) == 1;
    return is_written ? 0 : -errno;
}

int state_file_write(struct state_file *file, const struct field_value fields[FIELD_COUNT],
                     const void *checkpoint, size_t length, struct cause *cause)
{
    struct contents contents = {{.format = ARCHIVE_FORMAT,
                                 .checkpoint_length = (uint32_t)length,
                                 .checkpoint_crc = (uint32_t)crc32(0, checkpoint, (uInt)length),
                                 .alive_at = seconds_since_boot()},
                                checkpoint};
    memcpy(contents.header.magic, MAGIC, sizeof contents.header.magic);
    for (enum state_field field = 0; field < FIELD_COUNT; field++)
        contents.header.fields[field] = seal(fields[field]);
    if (!has_room(file->folder, sizeof contents.header + length + GROWTH))
        return FAIL(cause, -ENOSPC, "%s", strerror(ENOSPC));
    int result = replace_file(file->path, 0, write_contents, &contents, cause);
    if (result < 0)
        return result;
    state_file_close(file);
    return open_and_map(file, cause);
}

/* By writing, since a full file system would answer the touch of a mapped hole with SIGBUS. */
static int grow(struct state_file *file)
{
    uint8_t filler[GROWTH];
    if (file->journal_room + sizeof filler > JOURNAL_LIMIT)
        return -EFBIG;
    if (!has_room(file->fd, sizeof filler))
        return -ENOSPC;
    file->is_cramped = file->journal_room > 0 && !has_room(file->fd, 4 * GROWTH);
    memset(filler, FILLER, sizeof filler);
    ssize_t written =
        pwrite(file->fd, filler, sizeof filler, (off_t)(journal_offset(file) + file->journal_room));
    if (written != sizeof filler)
        return written < 0 ? -errno : -ENOSPC;
    /* One call instead of a fault for each page. Older kernels lack it, and only lose time. */
    uint8_t *start = file->journal + file->journal_room;
    size_t lead = (uintptr_t)start % (size_t)getpagesize();
    madvise(start - lead, lead + sizeof filler, MADV_POPULATE_WRITE);
    file->journal_room += sizeof filler;
    return 0;
}

uint8_t *state_file_reserve(struct state_file *file, size_t length)
{
    size_t end = state_file_journal_length(file);
    while (file->header && end + length > file->journal_room) {
        file->error = grow(file);
        if (file->error < 0)
            state_file_give_up(file);
    }
    return file->header ? file->journal + end : NULL;
}

void state_file_begin_read(struct state_file *file)
{
    struct field_value received = state_file_get(file, FIELD_RECEIVED);
    received.phase |= READING;
    state_file_set(file, FIELD_RECEIVED, received);
}

void state_file_commit(struct state_file *file, size_t length)
{
    struct field_value received = state_file_get(file, FIELD_RECEIVED);
    unsigned current = received.phase & SECOND_CRC;
    file->header->journal_crcs[!current] = (uint32_t)crc32(
        file->header->journal_crcs[current], file->journal + received.number, (uInt)length);
    state_file_set(file, FIELD_RECEIVED,
                   (struct field_value){received.number + (uint32_t)length, !current});
}
