#include "render/image/image_cache.h"

#include <string.h>

static const struct image *put_first(struct image_cache *cache, size_t vacated,
                                     struct cached_image entry)
{
    memmove(&cache->entries[1], &cache->entries[0], vacated * sizeof entry);
    cache->entries[0] = entry;
    return &cache->entries[0].image;
}

static bool entry_serves(const struct cached_image *entry, const struct image_key *key,
                         box_t wanted)
{
    const struct image *image = &entry->image;
    box_t needed = box_intersect(wanted, box_at(0, 0, image->width, image->height));
    return file_is_unchanged(&entry->key.original, &key->original) &&
           file_is_unchanged(&entry->key.variant, &key->variant) &&
           (box_is_empty(needed) || box_contains(image->kept, needed));
}

const struct image *image_cache_find(struct image_cache *cache, const struct image_key *key,
                                     box_t wanted)
{
    for (size_t i = 0; i < cache->count; i++)
        if (entry_serves(&cache->entries[i], key, wanted))
            return put_first(cache, i, cache->entries[i]);
    return NULL;
}

const struct image *image_cache_add(struct image_cache *cache, const struct image_key *key,
                                    struct image *image)
{
    if (box_area(image->kept) > cache->pixel_limit)
        return image;
    cache->pixels += box_area(image->kept);
    while (cache->count == IMAGE_CACHE_ENTRIES || cache->pixels > cache->pixel_limit) {
        struct image *oldest = &cache->entries[--cache->count].image;
        cache->pixels -= box_area(oldest->kept);
        image_finish(oldest);
    }
    struct cached_image entry = {*key, *image};
    *image = (struct image){0};
    return put_first(cache, cache->count++, entry);
}

void image_cache_clear(struct image_cache *cache)
{
    while (cache->count > 0)
        image_finish(&cache->entries[--cache->count].image);
    cache->pixels = 0;
}
