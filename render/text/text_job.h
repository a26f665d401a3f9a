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
    struct bounds clipped_ink; /* around the glyphs that do not show whole */
    char *wrapped_text;        /* what a box shows of its text; whoever started the job frees it */
    double work, font_seconds;
    const char *passed_limit; /* in words, if it is not that on work */
    bool out_of_memory;
};

struct glyph_id {
    uint16_t font;   /* an enum font_number */
    uint32_t number; /* its index there; with FONT_BY_CHARACTER, a character */
};

struct placed_glyph {
    struct glyph_id id;
    int x, y; /* of the origin, in steps of 1 / GLYPH_PHASES */
    struct bounds ink;
};

static inline bool text_job_can_go_on(const struct text_job *job)
{
    return job->work <= TEXT_WORK_LIMIT && !job->out_of_memory;
}

static inline void text_job_refuse(struct text_job *job, const char *passed_limit)
{
    job->passed_limit = passed_limit;
    job->work = INFINITY;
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

/* For work that only the time can measure: stop the clock with what starting it returned. */
double text_job_start_clock(const struct text_job *job);
void text_job_stop_clock(struct text_job *job, double start);

/* As font_set_numbered(), and counts the work. */
struct font *text_job_open_font(struct text_job *job, uint16_t number);

/* In font units, or NULL if the glyph is broken. */
FT_GlyphSlot text_job_load_outline(struct text_job *job, struct glyph_id id);

struct glyph_metrics text_job_measure(struct text_job *job, struct glyph_id id);
