/* PNG files as plain pixels. */
#pragma once

#include "base/cause.h"

#include <stdio.h>

struct pixel {
    uint8_t red, green, blue, alpha;
};

struct picture {
    int width, height;
    struct pixel *pixels; /* for the owner to free */
};

/* Each takes any kind of PNG. */
int picture_read(struct picture *picture, FILE *stream, struct cause *cause);
int picture_decode(struct picture *picture, const void *bytes, size_t length, struct cause *cause);

int picture_write(const struct picture *picture, const char *path, struct cause *cause);

/* NULL beyond its edges. */
static inline struct pixel *picture_at(const struct picture *picture, int x, int y)
{
    if (x >= picture->width || y >= picture->height)
        return NULL;
    return &picture->pixels[(size_t)y * (size_t)picture->width + (size_t)x];
}
