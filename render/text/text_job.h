/* What laying a text out and drawing its glyphs share: the font, and the work done so far. */
#pragma once

#include "render/text/font_set.h"
#include "render/text/glyph_cache.h"

#define GLYPH_PHASES 4 /* places for a glyph's origin in a host pixel, along each axis */

/* One text may cost this much, in about the time it takes to paint a host pixel. It is counted in
 * those, so that the same texts are refused at every density. */
#define TEXT_WORK_LIMIT 2e8

struct text_job {
    struct font_set *fonts;
    struct glyph_cache *glyphs;
    struct font *font;
    struct point direction; /* of the baseline */
    double size;
    double work, loading_seconds;
    bool out_of_memory;
};

struct placed_glyph {
    uint32_t code;
    int x, y; /* of the origin, in steps of 1 / GLYPH_PHASES */
    struct bounds ink;
};

static inline bool text_job_can_go_on(const struct text_job *job)
{
    return job->work <= TEXT_WORK_LIMIT && !job->out_of_memory;
}

static inline bool text_job_is_upright(const struct text_job *job)
{
    return job->direction.x == 1 && job->direction.y == 0;
}

/* From ems along and below the baseline to pixels. */
static inline struct point text_job_place(const struct text_job *job, struct point origin,
                                          double along, double below)
{
    struct point down = {-job->direction.y, job->direction.x};
    return point_along(point_along(origin, job->direction, along * job->size), down,
                       below * job->size);
}

/* The character's outline in font units, or NULL if it is broken. */
FT_GlyphSlot text_job_load_outline(struct text_job *job, uint32_t code);
