#include "render/archive.h"

#include "base/util.h"

#include <endian.h>
#include <errno.h>
#include <lz4.h>
#include <string.h>

#define CHUNK_SIZE (64 * KIB)

void archive_fail(struct archive *archive, int error)
{
    if (!archive->error)
        archive->error = error;
}

bool archive_require(struct archive *archive, bool condition)
{
    if (!condition && archive_is_loading(archive))
        archive_fail(archive, -EIO);
    return !archive->error;
}

/* NULL after an error. */
static const uint8_t *take(struct archive *archive, size_t length)
{
    if (!archive_require(archive, length <= archive->length))
        return NULL;
    archive->next += length;
    archive->length -= length;
    return archive->next - length;
}

void archive_bytes(struct archive *archive, void *bytes, size_t length)
{
    if (archive_is_loading(archive)) {
        const uint8_t *saved = take(archive, length);
        if (saved)
            memcpy(bytes, saved, length);
    } else if (!archive->error) {
        archive->length += length;
        if (fwrite(bytes, 1, length, archive->stream) != length)
            archive_fail(archive, -errno);
    }
}

uint32_t archive_word(struct archive *archive, uint32_t value)
{
    uint32_t stored = htole32(value);
    archive_bytes(archive, &stored, sizeof stored);
    return le32toh(stored);
}

int archive_int(struct archive *archive, int value, int low, int high)
{
    value = (int32_t)archive_word(archive, (uint32_t)value);
    bool is_sound = archive_require(archive, value >= low && value <= high);
    return is_sound || !archive_is_loading(archive) ? value : low;
}

bool archive_bool(struct archive *archive, bool value)
{
    return archive_int(archive, value, false, true);
}

double archive_real(struct archive *archive, double value, double low, double high)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    bits = htole64(bits);
    archive_bytes(archive, &bits, sizeof bits);
    bits = le64toh(bits);
    memcpy(&value, &bits, sizeof bits);
    bool is_sound = archive_require(archive, value >= low && value <= high);
    return is_sound || !archive_is_loading(archive) ? value : low;
}

uint64_t archive_time(struct archive *archive, uint64_t time)
{
    time = htole64(time);
    archive_bytes(archive, &time, sizeof time);
    time = le64toh(time);
    bool is_sound = archive_require(archive, time == NEVER || time < TIME_LIMIT);
    return is_sound || !archive_is_loading(archive) ? time : 0;
}

box_t archive_box(struct archive *archive, box_t box)
{
    box.x1 = archive_int(archive, box.x1, -UINT16_MAX, UINT16_MAX);
    box.y1 = archive_int(archive, box.y1, -UINT16_MAX, UINT16_MAX);
    box.x2 = archive_int(archive, box.x2, box.x1, UINT16_MAX);
    box.y2 = archive_int(archive, box.y2, box.y1, UINT16_MAX);
    return box;
}

void archive_string(struct archive *archive, char *text, size_t size)
{
    size_t length = (size_t)archive_int(archive, (int)strnlen(text, size - 1), 0, (int)size - 1);
    archive_bytes(archive, text, length);
    text[length] = '\0';
}

static void archive_chunk(struct archive *archive, char *bytes, int length)
{
    char packed[LZ4_COMPRESSBOUND(CHUNK_SIZE)];
    if (archive_is_loading(archive)) {
        int size = archive_int(archive, 0, 1, sizeof packed);
        const char *saved = (const char *)take(archive, (size_t)size);
        archive_require(archive,
                        saved && LZ4_decompress_safe(saved, bytes, size, length) == length);
    } else {
        int size = LZ4_compress_default(bytes, packed, length, sizeof packed);
        archive_word(archive, (uint32_t)size);
        archive_bytes(archive, packed, (size_t)size);
    }
}

void archive_block(struct archive *archive, void *bytes, size_t length)
{
    for (size_t at = 0; at < length && !archive->error; at += CHUNK_SIZE)
        archive_chunk(archive, (char *)bytes + at, (int)min_size(CHUNK_SIZE, length - at));
}
