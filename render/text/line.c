#include "render/text/line.h"

#include "base/encoding.h"

#include <stdlib.h>
#include <string.h>

uint32_t line_next_code(const char **next, const char *end)
{
    uint32_t code = 0xFFFD;
    size_t width = utf8_decode(*next, (size_t)(end - *next), &code);
    *next += width ? width : 1;
    if (code == '\t')
        return ' ';
    return is_control_code(code) ? 0 : code;
}

static bool make_room(struct line *line)
{
    if (line->count < line->capacity)
        return true;
    size_t capacity = line->capacity ? 2 * line->capacity : 64;
    struct line_glyph *glyphs = reallocarray(line->glyphs, capacity, sizeof *glyphs);
    if (!glyphs)
        return false;
    line->glyphs = glyphs;
    line->capacity = capacity;
    return true;
}

void line_add_glyph(struct line *line, struct text_job *job, const struct line_glyph *glyph)
{
    if (glyph->metrics.point_count == 0)
        return;
    if (glyph->at.x > line->reach)
        line->is_cut = true;
    else if (make_room(line))
        line->glyphs[line->count++] = *glyph;
    else
        job->out_of_memory = true;
}

void line_add_character(struct line *line, struct text_job *job, uint32_t code)
{
    struct glyph_id id = {FONT_BY_CHARACTER, code};
    struct line_glyph glyph = {id, {line->advance, 0}, text_job_measure(job, id)};
    line_add_glyph(line, job, &glyph);
    line->advance += glyph.metrics.advance;
}

void line_add_plain_text(struct line *line, struct text_job *job, const char *text)
{
    for (const char *end = text + strlen(text); text < end && text_job_can_go_on(job);) {
        uint32_t code = line_next_code(&text, end);
        if (code != 0)
            line_add_character(line, job, code);
    }
}

void line_finish(struct line *line)
{
    free(line->glyphs);
}
