#include "render/text/text_job.h"

#include <time.h>

#define WORK_PER_BROKEN_GLYPH 2e6
#define WORK_PER_FONT_OPENED 2e6

/* An OpenType glyph is a program, and only the time tells how long it ran. */
#define LOADING_SECONDS_LIMIT 2

static double processor_seconds(void)
{
    struct timespec used = {0};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &used);
    return (double)used.tv_sec + (double)used.tv_nsec / 1e9;
}

FT_GlyphSlot text_job_load_outline(struct text_job *job, uint32_t code)
{
    struct font_set *fonts = job->fonts;
    unsigned long opened = fonts->open_count;
    unsigned index;
    struct font *font = font_set_find(fonts, job->font, code, &index);
    FT_Face face = font->face;
    double start = processor_seconds();
    FT_Error error = font_load_outline(font, index);
    job->loading_seconds += processor_seconds() - start;
    if (job->loading_seconds > LOADING_SECONDS_LIMIT)
        job->work = INFINITY;
    job->work += (double)(fonts->open_count - opened) * WORK_PER_FONT_OPENED;
    job->out_of_memory |= error == FT_Err_Out_Of_Memory || fonts->out_of_memory;
    if (error)
        job->work += WORK_PER_BROKEN_GLYPH;
    return error ? NULL : face->glyph;
}
