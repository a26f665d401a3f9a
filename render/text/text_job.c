#include "render/text/text_job.h"

#include FT_OUTLINE_H
#include <time.h>

#define WORK_PER_POINT 100
#define WORK_PER_BROKEN_GLYPH 2e6
#define WORK_PER_FONT_OPENED 2e6

/* OpenType glyphs and shaping rules are programs, and only the time tells how long they ran. */
#define FONT_SECONDS_LIMIT 2

static double processor_seconds(void)
{
    struct timespec used = {0};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &used);
    return (double)used.tv_sec + (double)used.tv_nsec / 1e9;
}

/* What is already counted is left out, so one timing may enclose others. */
double text_job_start_clock(const struct text_job *job)
{
    return processor_seconds() - job->font_seconds;
}

void text_job_stop_clock(struct text_job *job, double start)
{
    job->font_seconds = processor_seconds() - start;
    if (job->font_seconds > FONT_SECONDS_LIMIT)
        job->work = INFINITY;
}

static void count_search(struct text_job *job, unsigned long opened_before)
{
    job->work += (double)(job->fonts->open_count - opened_before) * WORK_PER_FONT_OPENED;
    job->out_of_memory |= job->fonts->out_of_memory;
}

struct font *text_job_open_font(struct text_job *job, uint16_t number)
{
    unsigned long opened = job->fonts->open_count;
    struct font *font = font_set_numbered(job->fonts, number);
    count_search(job, opened);
    return font;
}

static struct font *find_glyph(struct text_job *job, struct glyph_id id, unsigned *index)
{
    *index = id.number;
    if (id.font != FONT_BY_CHARACTER)
        return text_job_open_font(job, id.font);
    unsigned long opened = job->fonts->open_count;
    struct font *font = font_set_find(job->fonts, id.number, index);
    count_search(job, opened);
    return font;
}

FT_GlyphSlot text_job_load_outline(struct text_job *job, struct glyph_id id)
{
    unsigned index;
    struct font *font = find_glyph(job, id, &index);
    if (!font)
        return NULL;
    double start = text_job_start_clock(job);
    FT_Error error = font_load_outline(font, index);
    text_job_stop_clock(job, start);
    job->out_of_memory |= error == FT_Err_Out_Of_Memory;
    if (error)
        job->work += WORK_PER_BROKEN_GLYPH;
    return error ? NULL : font->face->glyph;
}

static struct glyph_metrics metrics_of(FT_GlyphSlot slot)
{
    double em = slot->face->units_per_EM;
    struct glyph_metrics metrics = {(double)slot->metrics.horiAdvance / em, BOUNDS_EMPTY,
                                    slot->outline.n_points};
    FT_BBox box;
    FT_Outline_Get_CBox(&slot->outline, &box);
    if (metrics.point_count > 0)
        metrics.ink = (struct bounds){(double)box.xMin / em, (double)-box.yMax / em,
                                      (double)box.xMax / em, (double)-box.yMin / em};
    return metrics;
}

struct glyph_metrics text_job_measure(struct text_job *job, struct glyph_id id)
{
    struct glyph_key key = {job->font->serial, id.number, id.font, 0, 0};
    const struct glyph *known = glyph_cache_find(job->glyphs, key);
    if (known)
        return known->metrics;
    struct glyph glyph = {key, .metrics.ink = BOUNDS_EMPTY};
    FT_GlyphSlot slot = text_job_load_outline(job, id);
    if (slot) {
        glyph.metrics = metrics_of(slot);
        job->work += (glyph.metrics.point_count + 20.0) * WORK_PER_POINT;
    }
    if (!job->out_of_memory)
        glyph_cache_add(job->glyphs, &glyph);
    return glyph.metrics;
}
