/* A bounded table of glyph measurements and bitmaps. When it is full it starts over. */
#pragma once

#include "render/vector/geometry.h"
#include "render/vector/mask.h"

struct glyph_key {
    uint32_t font_serial; /* of the current font; never 0 */
    uint32_t number;      /* with `font`, a struct glyph_id */
    uint16_t font;
    uint16_t phase; /* where in a dense pixel the origin lies */
    uint32_t size;  /* in 1/64 dense pixel; 0 for the measurements, which hold at any size */
};

/* Its upper bits are the best. */
static inline uint32_t glyph_key_hash(struct glyph_key key)
{
    uint32_t font = key.font_serial * 127 + key.font;
    return (((font * 8191 + key.size) * 31 + key.phase) * 65599 + key.number) * 0x9E3779B1U;
}

struct glyph_metrics {
    double advance;
    struct bounds ink; /* in ems, y downwards */
    int point_count;
};

struct glyph {
    struct glyph_key key;
    union {
        struct glyph_metrics metrics;
        struct mask bitmap; /* its box is relative to the origin */
    };
};

struct glyph_cache {
    struct glyph *slots;
    size_t count, bytes, byte_limit;
};

int glyph_cache_init(struct glyph_cache *cache);
void glyph_cache_finish(struct glyph_cache *cache);

/* Starts over, with room for as many glyphs at this density. */
void glyph_cache_set_density(struct glyph_cache *cache, int density);

/* The results last until the next glyph_cache_add(), which takes over the bitmap. */
const struct glyph *glyph_cache_find(const struct glyph_cache *cache, struct glyph_key key);
const struct glyph *glyph_cache_add(struct glyph_cache *cache, const struct glyph *glyph);
