/* Keeps the state from filling its file system. In /run that would stop systemd from reloading. */
#pragma once

#include "base/util.h"

#include <stdbool.h>
#include <sys/statvfs.h>

#define ROOM_LEFT_FREE (16 * MIB)

/* A file system that tells no size has no limit. */
static inline bool has_room(int fd, size_t size)
{
    struct statvfs status;
    if (fstatvfs(fd, &status) < 0 || status.f_blocks == 0)
        return true;
    return (uint64_t)status.f_bavail * status.f_frsize >=
           (uint64_t)size + status.f_frsize + ROOM_LEFT_FREE;
}
