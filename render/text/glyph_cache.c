#include "render/text/glyph_cache.h"

#include "render/density.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#define SLOT_BITS 12
#define SLOTS ((size_t)1 << SLOT_BITS)
#define BYTE_LIMIT MIB /* at density 1 */

int glyph_cache_init(struct glyph_cache *cache)
{
    *cache = (struct glyph_cache){.slots = calloc(SLOTS, sizeof *cache->slots),
                                  .byte_limit = BYTE_LIMIT};
    return cache->slots ? 0 : -ENOMEM;
}

static void empty(struct glyph_cache *cache)
{
    for (size_t i = 0; i < SLOTS; i++) {
        if (cache->slots[i].key.size != 0)
            mask_finish(&cache->slots[i].bitmap);
        cache->slots[i].key = (struct glyph_key){0};
    }
    cache->count = cache->bytes = 0;
}

void glyph_cache_finish(struct glyph_cache *cache)
{
    if (cache->slots)
        empty(cache);
    free(cache->slots);
    cache->slots = NULL;
}

void glyph_cache_set_density(struct glyph_cache *cache, int density)
{
    if (cache->count > 0)
        empty(cache);
    cache->byte_limit = area_to_dense(BYTE_LIMIT, density);
}

/* The key's slot, or the free one where it belongs. */
static struct glyph *slot_for(const struct glyph_cache *cache, struct glyph_key key)
{
    for (size_t at = glyph_key_hash(key) >> (32 - SLOT_BITS);; at = (at + 1) % SLOTS) {
        struct glyph *slot = &cache->slots[at];
        if (slot->key.font_serial == 0 || memcmp(&slot->key, &key, sizeof key) == 0)
            return slot;
    }
}

const struct glyph *glyph_cache_find(const struct glyph_cache *cache, struct glyph_key key)
{
    const struct glyph *slot = slot_for(cache, key);
    return slot->key.font_serial != 0 ? slot : NULL;
}

const struct glyph *glyph_cache_add(struct glyph_cache *cache, const struct glyph *glyph)
{
    size_t bytes = glyph->key.size != 0 ? mask_size(&glyph->bitmap) : 0;
    if (cache->count >= SLOTS * 3 / 4 || cache->bytes + bytes > cache->byte_limit)
        empty(cache);
    struct glyph *slot = slot_for(cache, glyph->key);
    *slot = *glyph;
    cache->count++;
    cache->bytes += bytes;
    return slot;
}
