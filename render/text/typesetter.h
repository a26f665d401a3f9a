/* Sets UTF-8 as a mask: unhinted outlines, shaped or not. They are placed to a quarter
 * of a host pixel, so a text covers the same ground at every density. */
#pragma once

#include "render/cache.h"
#include "render/text/font_set.h"
#include "render/text/glyph_cache.h"
#include "render/text/imprint.h"

struct typesetter {
    struct font_set fonts;
    struct glyph_cache glyphs;
    struct cache lines;
    box_t last_ink; /* of the text that was set last, in host pixels, also beyond the clip */
    struct imprints last_imprints; /* of that text too */
    char *last_wrapped_text;       /* what its box shows of it, or NULL */
    bool bypass_cache;             /* the plain way, which tests compare with */
};

struct text_box {
    double width, height;
    double anchor; /* where its lines are: 0 at the top, 1 at the bottom */
};

struct text_run {
    const char *text;
    struct point origin; /* on the baseline */
    double size;         /* pixels to the em */
    double degrees;      /* clockwise */
    double anchor;       /* where the origin is: 0 at the baseline's left end, 1 at its right */
    bool is_shaped;
    /* To wrap in, or NULL. The origin is then its top left corner, and the anchor aligns each line.
     */
    const struct text_box *box;
};

int typesetter_init(struct typesetter *typesetter, bool fallback, struct cause *cause);
void typesetter_finish(struct typesetter *typesetter);

/* Empties the caches, and sizes them for this density. */
void typesetter_set_density(struct typesetter *typesetter, int density);

/* The length of the text's baseline, in ems. */
double typesetter_measure(struct typesetter *typesetter, const char *text);

/* Makes a dense mask of what falls inside `clip`; it may be empty. The caller finishes it, before
 * setting another text. */
int typesetter_set(struct typesetter *typesetter, const struct text_run *run, box_t clip,
                   int density, struct mask *mask, struct cause *cause);
