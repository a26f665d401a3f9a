#include "render/text/typesetter.h"

#include "base/unicode.h"
#include "render/density.h"
#include "render/text/glyph_painter.h"
#include "render/text/harfbuzz.h"
#include "render/text/layout.h"
#include "render/text/line_cache.h"
#include "render/text/shaper.h"
#include "render/text/wrap.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#define LINE_BYTES (512 * KIB) /* at density 1 */
#define INK_RANGE (1 << 24)    /* far beyond any layer */

int typesetter_init(struct typesetter *typesetter, bool fallback, struct cause *cause)
{
    *typesetter = (struct typesetter){.lines.byte_limit = LINE_BYTES};
    if (glyph_cache_init(&typesetter->glyphs) < 0)
        return FAIL_NO_MEMORY(cause);
    return font_set_init(&typesetter->fonts, fallback, cause);
}

void typesetter_finish(struct typesetter *typesetter)
{
    cache_clear(&typesetter->lines);
    free(typesetter->last_wrapped_text);
    imprints_finish(&typesetter->last_imprints);
    glyph_cache_finish(&typesetter->glyphs);
    font_set_finish(&typesetter->fonts);
}

void typesetter_set_density(struct typesetter *typesetter, int density)
{
    glyph_cache_set_density(&typesetter->glyphs, density);
    cache_clear(&typesetter->lines);
    typesetter->lines.byte_limit = area_to_dense(LINE_BYTES, density);
}

static void make_line(struct line *line, struct text_job *job, const struct text_run *run)
{
    /* With any other anchor, the start is known only at the end. */
    *line = (struct line){.reach = run->anchor == 0 ? layout_reach(job, run->origin) : INFINITY};
    char *composed;
    job->out_of_memory = unicode_compose(run->text, strlen(run->text), &composed) < 0;
    const char *text = composed ? composed : run->text;
    if (run->box)
        line_add_wrapped_text(line, job, run, text);
    else if (run->is_shaped)
        line_add_shaped_text(line, job, text);
    else
        line_add_plain_text(line, job, text);
    free(composed);
}

/* Returns whether the mask has all of the text. */
static bool make_mask(struct text_job *job, const struct text_run *run, box_t clip, int density,
                      bool may_cache, struct mask *mask, struct imprints *imprints)
{
    struct line line;
    struct layout layout;
    make_line(&line, job, run);
    struct point start = text_job_place(job, run->origin, -line.advance * run->anchor, 0);
    layout_init(&layout, job, &line, start, clip);
    line_finish(&line);
    if (layout.count > 0 && text_job_can_go_on(job))
        job->out_of_memory =
            mask_init(mask, box_to_dense(bounds_to_box(layout.ink, clip), density)) < 0;
    for (size_t i = 0; i < layout.count && text_job_can_go_on(job); i++)
        glyph_paint(job, &layout.glyphs[i], density, may_cache, mask);
    if (mask->bytes)
        imprints_take(imprints, job, &layout, mask, clip, density);
    mask->is_clipped_away = layout.count == 0 && layout.is_clipped;
    layout_finish(&layout);
    return !layout.is_clipped && mask->bytes && text_job_can_go_on(job);
}

static void find_or_make_mask(struct typesetter *typesetter, struct text_job *job,
                              const struct text_run *run, box_t clip, int density,
                              struct mask *mask)
{
    struct imprints *imprints = &typesetter->last_imprints;
    size_t length = strlen(run->text);
    imprints_clear(imprints);
    if (typesetter->bypass_cache || run->box || length >= LINE_CACHE_TEXT_LIMIT) {
        make_mask(job, run, clip, density, !typesetter->bypass_cache, mask, imprints);
        return;
    }
    struct line_key key = {run->origin,       job->direction,    job->size,      run->anchor,
                           job->font->serial, (uint16_t)density, run->is_shaped, ""};
    memcpy(key.text, run->text, length);
    if (!line_cache_find(&typesetter->lines, &key, box_to_dense(clip, density), mask, imprints) &&
        make_mask(job, run, clip, density, true, mask, imprints))
        line_cache_add(&typesetter->lines, &key, mask, imprints);
}

static struct text_job start_job(struct typesetter *typesetter, double size, double degrees)
{
    return (struct text_job){
        .fonts = &typesetter->fonts,
        .glyphs = &typesetter->glyphs,
        .font = font_set_current(&typesetter->fonts),
        .direction = {cos(radians(degrees)), sin(radians(degrees))},
        .size = fmax(1, round(size * 64)) / 64,
        .clipped_ink = BOUNDS_EMPTY,
    };
}

double typesetter_measure(struct typesetter *typesetter, const char *text)
{
    struct text_job job = start_job(typesetter, 1, 0);
    struct line line = {.reach = -INFINITY};
    line_add_plain_text(&line, &job, text);
    line_finish(&line);
    return line.advance;
}

static int explain_failure(const struct text_job *job, struct cause *cause)
{
    if (job->out_of_memory)
        return FAIL_NO_MEMORY(cause);
    if (job->passed_limit)
        return FAIL(cause, -E2BIG, "%s", job->passed_limit);
    return FAIL(cause, -E2BIG, "the text's outlines are over the work limit for one command");
}

int typesetter_set(struct typesetter *typesetter, const struct text_run *run, box_t clip,
                   int density, struct mask *mask, struct cause *cause)
{
    *mask = (struct mask){0};
    int result = run->is_shaped ? harfbuzz_load(cause) : 0;
    if (result < 0)
        return result;
    struct text_job job = start_job(typesetter, run->size, run->degrees);
    /* It is set from the corner of its origin's pixel, so that it comes out the same anywhere. */
    box_t pixel = bounds_to_box(bounds_between(run->origin, run->origin), clip);
    struct text_run moved = *run;
    moved.origin = (struct point){run->origin.x - pixel.x1, run->origin.y - pixel.y1};
    find_or_make_mask(typesetter, &job, &moved, box_move(clip, -pixel.x1, -pixel.y1), density,
                      mask);
    box_t range = {-INK_RANGE, -INK_RANGE, INK_RANGE, INK_RANGE};
    box_t clipped = box_move(bounds_to_box(job.clipped_ink, range), pixel.x1, pixel.y1);
    free(typesetter->last_wrapped_text);
    typesetter->last_wrapped_text = job.wrapped_text;
    imprints_move(&typesetter->last_imprints, pixel.x1, pixel.y1);
    pixel = box_to_dense(pixel, density);
    mask->box = box_move(mask->box, pixel.x1, pixel.y1);
    typesetter->last_ink = box_union(box_from_dense(mask->box, density), clipped);
    if (text_job_can_go_on(&job))
        return 0;
    mask_finish(mask);
    return explain_failure(&job, cause);
}
