#include "render/image/image_cache.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

static void put_first(struct image_cache *cache, size_t vacated, struct cached_image entry)
{
    memmove(&cache->entries[1], &cache->entries[0], vacated * sizeof entry);
    cache->entries[0] = entry;
}

static bool entry_serves(const struct cached_image *entry, const struct card_file *file,
                         box_t wanted)
{
    const struct image *image = &entry->image;
    box_t needed = box_intersect(wanted, box_at(0, 0, image->width, image->height));
    return file_is_unchanged(&entry->status, &file->status) &&
           (box_is_empty(needed) || box_contains(image->kept, needed));
}

int image_cache_load(struct image_cache *cache, const struct card_file *file, box_t wanted,
                     const struct image **image, struct cause *cause)
{
    *image = &cache->entries[0].image;
    for (size_t i = 0; i < cache->count; i++) {
        if (entry_serves(&cache->entries[i], file, wanted)) {
            put_first(cache, i, cache->entries[i]);
            close(file->fd);
            return 0;
        }
    }
    FILE *stream = fdopen(file->fd, "rb");
    if (!stream) {
        close(file->fd);
        return FAIL_NO_MEMORY(cause);
    }
    struct cached_image entry = {.status = file->status, .reusable = file->settled};
    struct image_crop crop = {wanted, cache->pixel_limit};
    int result = image_read_png(&entry.image, stream, crop, cause);
    fclose(stream);
    if (result == 0)
        put_first(cache, cache->count++, entry);
    return result;
}

void image_cache_trim(struct image_cache *cache)
{
    size_t kept = 0;
    size_t pixels = 0;
    for (size_t i = 0; i < cache->count; i++) {
        struct cached_image *entry = &cache->entries[i];
        size_t area = box_area(entry->image.kept);
        /* One entry stays free for the next load. */
        if (entry->reusable && kept + 1 < IMAGE_CACHE_ENTRIES &&
            pixels + area <= cache->pixel_limit) {
            pixels += area;
            cache->entries[kept++] = *entry;
        } else {
            image_finish(&entry->image);
        }
    }
    cache->count = kept;
}

void image_cache_clear(struct image_cache *cache)
{
    while (cache->count > 0)
        image_finish(&cache->entries[--cache->count].image);
}
