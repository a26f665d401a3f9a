#include "render/text/line_cache.h"

#include <string.h>

#define LARGEST_SHARE 8 /* one mask may take an eighth of the cache */

struct cached_line {
    box_t box;
    size_t stride, imprint_count;
    struct imprint imprints[]; /* and then the mask's bytes */
};

/* The text is padded with zeros to whole words, all of which the cache's hash reads. */
static size_t size_of(const struct line_key *key)
{
    return offsetof(struct line_key, text) + (strlen(key->text) + 7) / 8 * 8;
}

bool line_cache_find(struct cache *cache, const struct line_key *key, box_t dense_clip,
                     struct mask *mask, struct imprints *imprints)
{
    const struct cached_line *line = cache_find(cache, key, size_of(key));
    if (!line || !box_contains(dense_clip, line->box))
        return false;
    *mask = (struct mask){line->box, (uint8_t *)(line->imprints + line->imprint_count),
                          line->stride, .is_borrowed = true};
    imprints_add(imprints, line->imprints, line->imprint_count);
    return true;
}

void line_cache_add(struct cache *cache, const struct line_key *key, const struct mask *mask,
                    const struct imprints *imprints)
{
    size_t imprint_size = imprints->count * sizeof *imprints->items;
    if (mask_size(mask) > cache->byte_limit / LARGEST_SHARE || imprints->is_incomplete ||
        imprints->count == 0)
        return;
    struct cached_line *line =
        cache_add(cache, key, size_of(key), sizeof *line + imprint_size + mask_size(mask));
    if (!line)
        return;
    line->box = mask->box;
    line->stride = mask->stride;
    line->imprint_count = imprints->count;
    memcpy(mempcpy(line->imprints, imprints->items, imprint_size), mask->bytes, mask_size(mask));
}
