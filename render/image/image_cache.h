/* Keeps recently drawn PNGs decoded, for as long as their files stay the same. */
#pragma once

#include "render/files.h"
#include "render/image/image.h"

#define IMAGE_CACHE_ENTRIES 64

struct image_cache {
    size_t pixel_limit;
    size_t count;
    struct cached_image {
        struct stat status;
        bool reusable;
        struct image image;
    } entries[IMAGE_CACHE_ENTRIES]; /* most recent first */
};

/* Takes over the file. The image holds at least `wanted`, and lasts until image_cache_trim(). */
int image_cache_load(struct image_cache *cache, const struct card_file *file, box_t wanted,
                     const struct image **image, struct cause *cause);

/* Drops what is over the limit. Call it after using an image. */
void image_cache_trim(struct image_cache *cache);
void image_cache_clear(struct image_cache *cache);
