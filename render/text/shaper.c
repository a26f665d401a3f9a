#include "render/text/shaper.h"

#include "render/text/font_choice.h"
#include "render/text/shaping_font.h"

#include <stdlib.h>

#define WORK_PER_SHAPED_GLYPH 2000 /* a font's rules can make thousands out of one character */

/* A run has one direction, one script and one font. This is the leftmost of some places on the
 * screen. */
static struct span run_at(const struct paragraph *paragraph, const uint16_t *fonts,
                          struct span places)
{
    size_t first = (size_t)paragraph->from_left[places.start];
    struct span run = {first, first + 1};
    for (size_t place = places.start + 1; place < places.end; place++) {
        size_t next = (size_t)paragraph->from_left[place];
        if (paragraph->levels[next] != paragraph->levels[first] ||
            paragraph->scripts[next] != paragraph->scripts[first] || fonts[next] != fonts[first])
            break;
        if (next == run.end)
            run.end++;
        else if (next + 1 == run.start)
            run.start--;
        else
            break;
    }
    return run;
}

/* It gets the whole text, so that a letter can join one outside its run. */
static hb_buffer_t *create_buffer(const struct paragraph *paragraph, struct span run)
{
    hb_buffer_t *buffer = hb.buffer_create();
    bool is_backwards = FRIBIDI_LEVEL_IS_RTL(paragraph->levels[run.start]);
    hb.buffer_set_direction(buffer, is_backwards ? HB_DIRECTION_RTL : HB_DIRECTION_LTR);
    hb.buffer_set_script(buffer, paragraph->scripts[run.start]);
    hb.buffer_set_flags(buffer, HB_BUFFER_FLAG_BOT | HB_BUFFER_FLAG_EOT |
                                    HB_BUFFER_FLAG_REMOVE_DEFAULT_IGNORABLES);
    hb.buffer_add_codepoints(buffer, paragraph->codes, (int)paragraph->length, (unsigned)run.start,
                             (int)(run.end - run.start));
    return buffer;
}

static void add_glyphs(struct line *line, const struct shaping_font *font, hb_buffer_t *buffer)
{
    struct text_job *job = font->job;
    double em = font->font->face->units_per_EM;
    unsigned count;
    const hb_glyph_info_t *glyphs = hb.buffer_get_glyph_infos(buffer, &count);
    const hb_glyph_position_t *positions = hb.buffer_get_glyph_positions(buffer, NULL);
    job->work += (double)count * WORK_PER_SHAPED_GLYPH;
    for (unsigned i = 0; i < count && text_job_can_go_on(job); i++) {
        struct glyph_id id = {font->number, glyphs[i].codepoint};
        struct point at = {line->advance + positions[i].x_offset / em,
                           -(positions[i].y_offset / em)};
        line_add_glyph(line, job, &(struct line_glyph){id, at, text_job_measure(job, id)});
        line->advance += positions[i].x_advance / em;
    }
}

static void add_run(struct line *line, struct text_job *job, const struct paragraph *paragraph,
                    struct span run, uint16_t font_number)
{
    struct shaping_font font = {job, text_job_open_font(job, font_number), font_number};
    if (!font.font) /* it is listed, but is damaged or has gone */
        font = (struct shaping_font){job, job->font, FONT_CURRENT};
    hb_buffer_t *buffer = create_buffer(paragraph, run);
    job->out_of_memory |= !hb.buffer_allocation_successful(buffer);
    if (text_job_can_go_on(job))
        shaping_font_shape(&font, buffer);
    if (text_job_can_go_on(job))
        add_glyphs(line, &font, buffer);
    hb.buffer_destroy(buffer);
}

void line_add_shaped_span(struct line *line, struct text_job *job, struct paragraph *paragraph,
                          const uint16_t *fonts, struct span span)
{
    paragraph_order_line(paragraph, job, span);
    while (span.start < span.end && text_job_can_go_on(job)) {
        struct span run = run_at(paragraph, fonts, span);
        add_run(line, job, paragraph, run, fonts[run.start]);
        span.start += run.end - run.start;
    }
}

void line_add_shaped_text(struct line *line, struct text_job *job, const char *text)
{
    struct paragraph *paragraph = paragraph_create(job, text);
    if (!paragraph)
        return;
    uint16_t fonts[PARAGRAPH_LIMIT];
    choose_fonts(job, paragraph, fonts);
    line_add_shaped_span(line, job, paragraph, fonts, (struct span){0, paragraph->length});
    free(paragraph);
}
