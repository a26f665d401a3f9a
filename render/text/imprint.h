/* A few places where a glyph has ink, and a few around it where it has none. They are enough to
 * tell later, from the pixels, whether the glyph can still be seen. They are host pixels, so they
 * hold at any density.
 */
#pragma once

#include "render/text/layout.h"

#define IMPRINT_INK_SAMPLES 64
#define IMPRINT_GROUND_SAMPLES 32
#define IMPRINT_LIMIT 4096 /* glyphs of one text */

struct imprint {
    box_t box;
    uint64_t ink;    /* a bit for each sample of the box that is well covered */
    uint32_t ground; /* a bit for each sample of its surroundings that is bare */
};

#define IMPRINT_CACHE_BITS 10

/* Those of one text. Zeroed, it is empty. */
struct imprints {
    struct imprint *items;
    size_t count, capacity;
    bool is_incomplete; /* a glyph is cut off, or there was no room for its imprint */
    struct known_imprint {
        struct glyph_key key;
        uint64_t ink;
        uint32_t ground;
    } known[1 << IMPRINT_CACHE_BITS]; /* of earlier texts' glyphs, by a hash of the key */
};

/* Adds those of a layout, once its glyphs are in the dense mask. */
void imprints_take(struct imprints *imprints, struct text_job *job, const struct layout *layout,
                   const struct mask *mask, box_t clip, int density);
void imprints_add(struct imprints *imprints, const struct imprint *items, size_t count);
void imprints_move(struct imprints *imprints, int dx, int dy);
void imprints_finish(struct imprints *imprints);

static inline void imprints_clear(struct imprints *imprints)
{
    imprints->count = 0;
    imprints->is_incomplete = false;
}

/* A full stop fills its own box, so the ground is sampled in a larger one. */
static inline box_t imprint_surroundings(box_t box)
{
    int margin = 2 + min_int(box_width(box), box_height(box)) / 8;
    return (box_t){box.x1 - margin, box.y1 - margin, box.x2 + margin, box.y2 + margin};
}

struct spot {
    int x, y;
};

/* No two samples share a column or a row, so no stroke falls between them all, and no thin line
 * hits many. The stride spreads them evenly, for both counts. */
static inline struct spot imprint_sample(box_t box, unsigned index, unsigned count)
{
    enum { STRIDE = 19 };
    unsigned across = 2 * index + 1;
    unsigned down = 2 * (index * STRIDE % count) + 1;
    return (struct spot){box.x1 + (int)(across * (unsigned)box_width(box) / (2 * count)),
                         box.y1 + (int)(down * (unsigned)box_height(box) / (2 * count))};
}
