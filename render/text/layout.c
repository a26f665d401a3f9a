#include "render/text/layout.h"

#include "base/encoding.h"

#include FT_OUTLINE_H
#include <stdlib.h>
#include <string.h>

#define WORK_PER_POINT 100
#define ORIGIN_RANGE 65536 /* from further off, no glyph that FreeType can draw reaches a layer */

static double loading_work(int point_count)
{
    return (point_count + 20.0) * WORK_PER_POINT;
}

static struct glyph_metrics measure(struct text_job *job, uint32_t code)
{
    struct glyph glyph = {.key = {job->font->serial, code, 0, 0}, .metrics.ink = BOUNDS_EMPTY};
    const struct glyph *known = glyph_cache_find(job->glyphs, glyph.key);
    if (known)
        return known->metrics;
    FT_GlyphSlot slot = text_job_load_outline(job, code);
    if (slot) {
        double em = slot->face->units_per_EM;
        FT_BBox box;
        FT_Outline_Get_CBox(&slot->outline, &box);
        glyph.metrics.advance = (double)slot->metrics.horiAdvance / em;
        glyph.metrics.point_count = slot->outline.n_points;
        job->work += loading_work(slot->outline.n_points);
        if (slot->outline.n_points > 0)
            glyph.metrics.ink = (struct bounds){(double)box.xMin / em, (double)-box.yMax / em,
                                                (double)box.xMax / em, (double)-box.yMin / em};
    }
    if (!job->out_of_memory)
        glyph_cache_add(job->glyphs, &glyph);
    return glyph.metrics;
}

/* Steps over a character, and returns its code, or 0 for one that takes no room. */
static uint32_t next_code(const char **next, const char *end)
{
    uint32_t code = 0xFFFD;
    size_t width = utf8_decode(*next, (size_t)(end - *next), &code);
    *next += width ? width : 1;
    if (code == '\t')
        return ' ';
    return is_control_code(code) ? 0 : code;
}

double layout_measure(struct text_job *job, const char *text)
{
    double advance = 0;
    for (const char *end = text + strlen(text); text < end && text_job_can_go_on(job);) {
        uint32_t code = next_code(&text, end);
        advance += code ? measure(job, code).advance : 0;
    }
    return advance;
}

static struct bounds ink_at(const struct text_job *job, struct point origin, struct bounds ems)
{
    if (text_job_is_upright(job))
        return (struct bounds){origin.x + ems.x1 * job->size, origin.y + ems.y1 * job->size,
                               origin.x + ems.x2 * job->size, origin.y + ems.y2 * job->size};
    struct bounds ink = bounds_between(text_job_place(job, origin, ems.x1, ems.y1),
                                       text_job_place(job, origin, ems.x2, ems.y2));
    bounds_add(&ink, text_job_place(job, origin, ems.x1, ems.y2));
    bounds_add(&ink, text_job_place(job, origin, ems.x2, ems.y1));
    return ink;
}

static int nearest_phase(double position)
{
    return (int)((position + ORIGIN_RANGE) * GLYPH_PHASES + 0.5) - ORIGIN_RANGE * GLYPH_PHASES;
}

/* What the cache holds differs with the density, so each glyph counts as drawn afresh. */
static double drawing_work(struct bounds ink, struct bounds shown, int point_count)
{
    double extent = ink.x2 - ink.x1 + ink.y2 - ink.y1;
    return (shown.x2 - shown.x1) * (shown.y2 - shown.y1) / 4 + point_count * (extent * 4 + 20);
}

static bool append(struct layout *layout, const struct placed_glyph *glyph)
{
    if (layout->count == layout->capacity) {
        size_t capacity = layout->capacity ? 2 * layout->capacity : 64;
        struct placed_glyph *glyphs = reallocarray(layout->glyphs, capacity, sizeof *glyphs);
        if (!glyphs)
            return false;
        layout->glyphs = glyphs;
        layout->capacity = capacity;
    }
    layout->glyphs[layout->count++] = *glyph;
    bounds_add_bounds(&layout->ink, glyph->ink);
    return true;
}

void layout_init(struct layout *layout, struct text_job *job, const char *text, struct point origin,
                 box_t clip)
{
    double advance = 0;
    *layout = (struct layout){.ink = BOUNDS_EMPTY};
    for (const char *end = text + strlen(text); text < end && text_job_can_go_on(job);) {
        uint32_t code = next_code(&text, end);
        if (code == 0)
            continue;
        struct glyph_metrics metrics = measure(job, code);
        struct point at = text_job_place(job, origin, advance, 0);
        advance += metrics.advance;
        bool is_far = fabs(at.x) > ORIGIN_RANGE || fabs(at.y) > ORIGIN_RANGE;
        layout->is_clipped |= is_far;
        if (metrics.point_count == 0 || is_far)
            continue;
        struct placed_glyph glyph = {code, nearest_phase(at.x), .y = nearest_phase(at.y)};
        at = (struct point){(double)glyph.x / GLYPH_PHASES, (double)glyph.y / GLYPH_PHASES};
        glyph.ink = ink_at(job, at, metrics.ink);
        struct bounds shown = bounds_clamp(glyph.ink, bounds_of_box(clip));
        layout->is_clipped |= !bounds_enclose(bounds_of_box(clip), glyph.ink);
        if (shown.x1 == shown.x2 || shown.y1 == shown.y2)
            continue;
        job->work += drawing_work(glyph.ink, shown, metrics.point_count);
        job->out_of_memory |= !append(layout, &glyph);
    }
}

void layout_finish(struct layout *layout)
{
    free(layout->glyphs);
}
