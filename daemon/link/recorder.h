/* Keeps the host's bytes in a file, for --replay. */
#pragma once

#include "base/cause.h"

#include <stdint.h>

struct recorder {
    const char *path;
    int fd;       /* -1 when not recording */
    size_t ahead; /* bytes that are written but not yet used */
};

/* An earlier recording moves to PATH.old, because a restart after a crash must not erase it. */
int recorder_open(struct recorder *recorder, const char *path, struct cause *cause);
void recorder_close(struct recorder *recorder);

/* Offer the waiting bytes before using any, so that those which crash the daemon are on file. */
void recorder_offer(struct recorder *recorder, const uint8_t *bytes, size_t length);
void recorder_note_use(struct recorder *recorder, size_t length);
