#include "daemon/resume/state_file.h"

#include "base/replace_file.h"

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
#define READ_LIMIT (16 * KIB)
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

void state_file_remove(struct state_file *file)
{
    unlink(file->path);
    state_file_close(file);
}

static int map(struct state_file *file, struct cause *cause)
{
    struct state_header header;
    struct stat status;
    if (fstat(file->fd, &status) < 0 ||
        pread(file->fd, &header, sizeof header, 0) != sizeof header ||
        memcmp(header.magic, MAGIC, sizeof header.magic) != 0)
        return FAIL(cause, -EIO, "it is damaged");
    if (header.format < ARCHIVE_OLDEST_FORMAT)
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
    return 0;
}

static int open_and_map(struct state_file *file, struct cause *cause)
{
    file->fd = open(file->path, O_RDWR | O_CLOEXEC | O_NOCTTY | O_NONBLOCK | O_NOFOLLOW);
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

size_t state_file_journal_length(const struct state_file *file)
{
    struct field_value received = state_file_get(file, FIELD_RECEIVED);
    size_t length = received.number;
    if (received.phase & READING)
        length = min_size(length + READ_LIMIT, file->journal_room);
    while (length > received.number && file->journal[length - 1] == FILLER)
        length--;
    return length;
}

struct contents {
    struct state_header header;
    checkpoint_writer *write;
    void *context;
};

static int write_contents(void *context, FILE *stream)
{
    struct contents *contents = context;
    struct archive archive = {.stream = stream};
    fseek(stream, sizeof contents->header, SEEK_SET);
    contents->write(contents->context, &archive);
    contents->header.checkpoint_length = (uint32_t)archive.length;
    contents->header.checkpoint_crc = archive.crc;
    if (!archive.error && (fseek(stream, 0, SEEK_SET) < 0 ||
                           fwrite(&contents->header, sizeof contents->header, 1, stream) != 1))
        return -errno;
    return archive.error;
}

int state_file_write(struct state_file *file, const struct state_summary *summary,
                     checkpoint_writer *write, void *context, struct cause *cause)
{
    struct contents contents = {{.format = ARCHIVE_FORMAT,
                                 .alive_at = seconds_since_boot(),
                                 .command_at = summary->command_at},
                                write,
                                context};
    memcpy(contents.header.magic, MAGIC, sizeof contents.header.magic);
    for (enum state_field field = 0; field < FIELD_COUNT; field++)
        contents.header.fields[field] = seal(summary->fields[field]);
    int result = replace_file(file->path, 0, write_contents, &contents, cause);
    if (result == -ENOSPC && file->header) { /* the new file may fit once the old one is gone */
        state_file_remove(file);
        result = replace_file(file->path, 0, write_contents, &contents, cause);
    }
    state_file_close(file);
    if (result == 0)
        result = open_and_map(file, cause);
    if (result < 0)
        state_file_remove(file);
    return result;
}

/* By writing, since a full file system would answer the touch of a mapped hole with SIGBUS. */
static int grow(struct state_file *file)
{
    uint8_t filler[GROWTH];
    if (file->journal_room + sizeof filler > JOURNAL_LIMIT)
        return -EFBIG;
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

/* Where READ_LIMIT more bytes can go, or NULL. */
static uint8_t *journal_end(struct state_file *file)
{
    if (!file->header)
        return NULL;
    size_t length = state_file_get(file, FIELD_RECEIVED).number;
    if (length + READ_LIMIT > file->journal_room)
        file->error = grow(file);
    if (file->error < 0)
        state_file_remove(file);
    return file->header ? file->journal + length : NULL;
}

static void commit(struct state_file *file, size_t length)
{
    struct field_value received = state_file_get(file, FIELD_RECEIVED);
    unsigned current = received.phase & SECOND_CRC;
    file->header->journal_crcs[!current] = (uint32_t)crc32(
        file->header->journal_crcs[current], file->journal + received.number, (uInt)length);
    state_file_set(file, FIELD_RECEIVED,
                   (struct field_value){received.number + (uint32_t)length, !current});
}

void state_file_append(struct state_file *file, const uint8_t *bytes, size_t length)
{
    uint8_t *end = journal_end(file);
    if (!end)
        return;
    memcpy(end, bytes, length);
    commit(file, length);
}

ssize_t state_file_read_from(struct state_file *file, int fd, uint8_t *bytes, size_t size)
{
    uint8_t *end = journal_end(file);
    if (!end)
        return read(fd, bytes, size);
    struct field_value received = state_file_get(file, FIELD_RECEIVED);
    received.phase |= READING;
    state_file_set(file, FIELD_RECEIVED, received);
    ssize_t result = read(fd, end, min_size(size, READ_LIMIT));
    size_t length = result > 0 ? (size_t)result : 0;
    commit(file, length);
    memcpy(bytes, end, length);
    return result;
}
