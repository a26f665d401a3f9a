/* Keeps recently drawn pictures decoded, for as long as their files stay the same. */
#pragma once

#include "render/files.h"
#include "render/image/image.h"

#define IMAGE_CACHE_ENTRIES 64

struct image_key {
    struct stat original, variant; /* zeros without a variant */
};

struct image_cache {
    size_t pixel_limit, pixels;
    size_t count;
    struct cached_image {
        struct image_key key;
        struct image image;
    } entries[IMAGE_CACHE_ENTRIES]; /* most recent first */
};

/* An image of these files that holds at least `wanted`, or NULL. It lasts until the next call. */
const struct image *image_cache_find(struct image_cache *cache, const struct image_key *key,
                                     box_t wanted);

/* Takes over the image unless it is too large, and drops what is then over the limit. Returns where
 * the image is now. */
const struct image *image_cache_add(struct image_cache *cache, const struct image_key *key,
                                    struct image *image);
void image_cache_clear(struct image_cache *cache);
