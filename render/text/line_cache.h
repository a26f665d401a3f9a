/* Hosts draw the same labels at every update. This keeps the masks of whole short texts. */
#pragma once

#include "render/cache.h"
#include "render/text/imprint.h"

#define LINE_CACHE_TEXT_LIMIT 256

/* All that a mask depends on, when nothing of the text is clipped. It has no padding. */
struct line_key {
    struct point origin; /* from the corner of the nearest pixel of the layer */
    struct point direction;
    double size, anchor;
    uint32_t font_serial;
    uint16_t density, is_shaped;
    char text[LINE_CACHE_TEXT_LIMIT];
};

/* Lends the mask until the next line_cache_add(), if all of it lies inside `dense_clip`, and adds
 * its imprints. */
bool line_cache_find(struct cache *cache, const struct line_key *key, box_t dense_clip,
                     struct mask *mask, struct imprints *imprints);

/* Keeps a copy, if it is small enough and there is memory. */
void line_cache_add(struct cache *cache, const struct line_key *key, const struct mask *mask,
                    const struct imprints *imprints);
