#include "daemon/resume/tile_file.h"

#include "daemon/resume/room.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

#define SLOT_LIMIT (1U << 18) /* twice the tiles that layers can have */

enum { HAS_DATA = 1, IS_WANTED = 2 /* by the archive at hand */ };

static struct tile_file *file_of(struct tile_store *store)
{
    return CONTAINER_OF(store, struct tile_file, store);
}

static off_t offset_of(size_t slot)
{
    return (off_t)slot * (off_t)TILE_SIZE_LIMIT;
}

static int put(struct tile_store *store, struct stored_tile *tile, const void *bytes)
{
    struct tile_file *file = file_of(store);
    while (file->first_free < file->slot_count && file->slots[file->first_free])
        file->first_free++;
    if (file->fd < 0)
        return file->fd;
    if (file->first_free == SLOT_LIMIT || !has_room(file->fd, tile->size))
        return -ENOSPC;
    if (file->first_free == file->slot_count)
        file->slot_count++;
    tile->slot = (uint32_t)file->first_free;
    tile->crc = (uint32_t)crc32(0, bytes, tile->size);
    file->slots[tile->slot] = HAS_DATA | IS_WANTED;
    ssize_t written = pwrite(file->fd, bytes, tile->size, offset_of(tile->slot));
    return written == (ssize_t)tile->size ? 0 : written < 0 ? -errno : -ENOSPC;
}

static int get(struct tile_store *store, const struct stored_tile *tile, void *bytes)
{
    const struct tile_file *file = file_of(store);
    bool is_whole =
        tile->slot < file->slot_count &&
        pread(file->fd, bytes, tile->size, offset_of(tile->slot)) == (ssize_t)tile->size &&
        crc32(0, bytes, tile->size) == tile->crc;
    return is_whole ? 0 : -EIO;
}

static void keep(struct tile_store *store, const struct stored_tile *tile)
{
    file_of(store)->slots[tile->slot] |= IS_WANTED;
}

void tile_file_open(struct tile_file *file, const char *folder)
{
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/tiles", folder);
    *file = (struct tile_file){{put, get, keep, 0}, -ENOMEM, .slots = calloc(SLOT_LIMIT, 1)};
    if (!file->slots)
        return;
    int fd = open(path, O_RDWR | O_CREAT | O_CLOEXEC | O_NOCTTY | O_NONBLOCK | O_NOFOLLOW, 0666);
    file->fd = fd < 0 ? -errno : fd;
    off_t size = fd < 0 ? 0 : lseek(fd, 0, SEEK_END);
    while (file->slot_count < SLOT_LIMIT && offset_of(file->slot_count) < size)
        file->slots[file->slot_count++] = HAS_DATA;
}

void tile_file_close(struct tile_file *file)
{
    if (file->fd >= 0)
        close(file->fd);
    free(file->slots);
}

void tile_file_commit(struct tile_file *file)
{
    for (size_t slot = 0; slot < file->slot_count; slot++) {
        /* Where holes cannot be made, the slot keeps its room until it is used again. */
        if (file->slots[slot] == HAS_DATA)
            fallocate(file->fd, FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE, offset_of(slot),
                      offset_of(1));
        file->slots[slot] = file->slots[slot] & IS_WANTED ? HAS_DATA : 0;
    }
    file->first_free = 0;
    file->store.generation++;
}

void tile_file_clear(struct tile_file *file)
{
    if (file->fd >= 0 && ftruncate(file->fd, 0) == 0) {
        memset(file->slots, 0, file->slot_count);
        file->slot_count = file->first_free = 0;
    }
    file->store.generation += 2;
}
