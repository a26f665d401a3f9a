#include "render/text/layout.h"

#include <stdlib.h>

#define ORIGIN_RANGE 65536 /* from further off, no glyph that FreeType can draw reaches a layer */

double layout_reach(const struct text_job *job, struct point start)
{
    return (fabs(start.x) + fabs(start.y) + 2 * ORIGIN_RANGE) / job->size;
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

static void place(struct layout *layout, struct text_job *job, const struct line_glyph *glyph,
                  struct point start, box_t clip)
{
    struct point at = text_job_place(job, start, glyph->at.x, glyph->at.y);
    if (fabs(at.x) > ORIGIN_RANGE || fabs(at.y) > ORIGIN_RANGE) {
        layout->is_clipped = layout->lacks_glyphs = true;
        return;
    }
    struct placed_glyph placed = {glyph->id, nearest_phase(at.x), .y = nearest_phase(at.y)};
    at = (struct point){(double)placed.x / GLYPH_PHASES, (double)placed.y / GLYPH_PHASES};
    placed.ink = ink_at(job, at, glyph->metrics.ink);
    struct bounds shown = bounds_clamp(placed.ink, bounds_of_box(clip));
    if (!bounds_enclose(bounds_of_box(clip), placed.ink)) {
        layout->is_clipped = true;
        bounds_add_bounds(&job->clipped_ink, placed.ink);
    }
    if (shown.x1 == shown.x2 || shown.y1 == shown.y2) {
        layout->lacks_glyphs |= placed.ink.x1 < placed.ink.x2 && placed.ink.y1 < placed.ink.y2;
        return;
    }
    job->work += drawing_work(placed.ink, shown, glyph->metrics.point_count);
    layout->glyphs[layout->count++] = placed;
    bounds_add_bounds(&layout->ink, placed.ink);
}

void layout_init(struct layout *layout, struct text_job *job, const struct line *line,
                 struct point start, box_t clip)
{
    *layout = (struct layout){
        .ink = BOUNDS_EMPTY, .is_clipped = line->is_cut, .lacks_glyphs = line->is_cut};
    if (line->count == 0)
        return;
    layout->glyphs = reallocarray(NULL, line->count, sizeof *layout->glyphs);
    if (!layout->glyphs) {
        job->out_of_memory = true;
        return;
    }
    for (size_t i = 0; i < line->count && text_job_can_go_on(job); i++)
        place(layout, job, &line->glyphs[i], start, clip);
}

void layout_finish(struct layout *layout)
{
    free(layout->glyphs);
}
