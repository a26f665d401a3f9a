#include "render/text/wrap.h"

#include "base/encoding.h"
#include "render/text/font_choice.h"
#include "render/text/shaper.h"

#include <linebreak.h>
#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

#define SOFT_HYPHEN 0xAD
#define ELLIPSIS "\u2026"

#define WORK_PER_CHARACTER 20
#define WORK_PER_PARAGRAPH 20000
#define FIRST_TRY 32 /* characters; most labels are measured only once */

struct wrapper {
    struct text_job *job;
    bool is_shaped;
    double width; /* in ems */
    size_t length;
    uint32_t *codes; /* with LF for every kind of line end */
    char *breaks;    /* libunibreak's verdict on the place after each character */
    bool *ends_cluster;

    /* The characters up to the next LF. If they are shaped, what that needs counts from their
     * start. */
    struct span stretch;
    struct paragraph *paragraph;
    uint16_t fonts[PARAGRAPH_LIMIT];
};

/* Some characters on one line, and what is drawn after them. */
struct row {
    struct span span;
    const char *suffix;
};

/* Blank space at the end would only cost an ellipsis, or push the text off its middle. */
static void decode(struct wrapper *wrapper, const char *text)
{
    size_t count = 0;
    for (const char *end = text + strlen(text); text < end;) {
        bool is_line_feed = *text == '\n';
        uint32_t code = line_next_code(&text, end);
        if (is_line_feed || code_ends_line(code))
            code = '\n';
        if (code != 0)
            wrapper->codes[count++] = code;
        if (code > ' ')
            wrapper->length = count;
    }
}

static void find_breaks(struct wrapper *wrapper)
{
    const utf8proc_int32_t *codes = (const utf8proc_int32_t *)wrapper->codes;
    utf8proc_int32_t state = 0;
    init_linebreak();
    set_linebreaks_utf32(wrapper->codes, wrapper->length, NULL, wrapper->breaks);
    for (size_t i = 0; i < wrapper->length; i++)
        wrapper->ends_cluster[i] = i + 1 == wrapper->length ||
                                   utf8proc_grapheme_break_stateful(codes[i], codes[i + 1], &state);
}

/* The whole paragraph is analysed at once, so all its lines run in its direction. */
static void start_paragraph(struct wrapper *wrapper, size_t start)
{
    size_t end = start;
    while (end < wrapper->length && wrapper->codes[end] != '\n')
        end++;
    wrapper->stretch = (struct span){start, end};
    wrapper->job->work += WORK_PER_PARAGRAPH;
    if (!wrapper->is_shaped)
        return;
    free(wrapper->paragraph);
    wrapper->paragraph = paragraph_of_codes(wrapper->job, wrapper->codes + start, end - start);
    if (wrapper->paragraph)
        choose_fonts(wrapper->job, wrapper->paragraph, wrapper->fonts);
}

/* Spaces at the row's end take no room. */
static void add_row(struct line *line, const struct wrapper *wrapper, struct row row)
{
    struct text_job *job = wrapper->job;
    struct span span = row.span;
    job->work += (double)(span.end - span.start) * WORK_PER_CHARACTER;
    while (span.end > span.start && wrapper->codes[span.end - 1] == ' ')
        span.end--;
    bool ends_at_left = wrapper->paragraph && FRIBIDI_IS_RTL(wrapper->paragraph->direction);
    if (ends_at_left)
        line_add_plain_text(line, job, row.suffix);
    if (wrapper->paragraph) {
        size_t first = wrapper->stretch.start;
        line_add_shaped_span(line, job, wrapper->paragraph, wrapper->fonts,
                             (struct span){span.start - first, span.end - first});
    } else {
        for (size_t i = span.start; i < span.end && text_job_can_go_on(job); i++)
            if (!code_is_invisible(wrapper->codes[i]))
                line_add_character(line, job, wrapper->codes[i]);
    }
    if (!ends_at_left)
        line_add_plain_text(line, job, row.suffix);
}

static bool fits(const struct wrapper *wrapper, struct row row)
{
    struct line line = {.reach = -INFINITY};
    add_row(&line, wrapper, row);
    line_finish(&line);
    return line.advance <= wrapper->width + 1e-9 && text_job_can_go_on(wrapper->job);
}

/* The most whole clusters that fit, which may be none. Kerning and joining make a row differ from
 * the sum of its parts, so each try is measured as it would be drawn. */
static struct row fill_row(const struct wrapper *wrapper, size_t start, const char *suffix)
{
    size_t good = start;
    size_t bad = wrapper->stretch.end + 1;
    while (good + 1 < bad) {
        bool has_failed = bad <= wrapper->stretch.end;
        size_t end = has_failed ? (good + bad) / 2
                                : min_size(2 * good - start + FIRST_TRY, wrapper->stretch.end);
        size_t whole = end;
        while (!wrapper->ends_cluster[whole - 1])
            whole++;
        if (fits(wrapper, (struct row){{start, whole}, suffix}))
            good = whole;
        else
            bad = end;
    }
    return (struct row){{start, good}, suffix};
}

/* Goes back from a full row to where a line may end. A word that is wider than the box has no such
 * place, and a row takes at least one cluster. */
static struct row break_row(const struct wrapper *wrapper, struct row full)
{
    for (struct row row = full; row.span.end > row.span.start; row.span.end--) {
        size_t last = row.span.end - 1;
        if (wrapper->breaks[last] == LINEBREAK_NOBREAK || !wrapper->ends_cluster[last])
            continue;
        row.suffix = wrapper->codes[last] == SOFT_HYPHEN ? "-" : "";
        if (fits(wrapper, row))
            return row;
    }
    if (full.span.end == full.span.start) {
        while (!wrapper->ends_cluster[full.span.end++])
            continue;
        while (full.span.end < wrapper->stretch.end && wrapper->codes[full.span.end] == ' ')
            full.span.end++;
    }
    return full;
}

static struct row next_row(const struct wrapper *wrapper, size_t start, bool is_last)
{
    struct row row = fill_row(wrapper, start, "");
    if (row.span.end < wrapper->stretch.end)
        row = break_row(wrapper, row);
    return is_last && row.span.end < wrapper->length ? fill_row(wrapper, start, ELLIPSIS) : row;
}

static void move_glyphs(struct line *block, size_t first, struct point by)
{
    for (size_t i = first; i < block->count; i++)
        block->glyphs[i].at = point_along(block->glyphs[i].at, by, 1);
}

static void keep_shown_text(const struct wrapper *wrapper, struct row last)
{
    size_t end = last.span.end;
    while (end > 0 && wrapper->codes[end - 1] == ' ')
        end--;
    char *text = wrapper->job->wrapped_text = malloc(4 * end + strlen(last.suffix) + 1);
    wrapper->job->out_of_memory |= !text;
    if (!text)
        return;
    for (size_t i = 0; i < end; i++)
        text += utf8_encode(wrapper->codes[i], text);
    memcpy(text, last.suffix, strlen(last.suffix) + 1);
}

/* Lines are whole pixels apart, so that all are equally sharp. */
static void add_rows(struct line *block, struct wrapper *wrapper, const struct text_run *run)
{
    struct text_job *job = wrapper->job;
    FT_Face face = job->font->face;
    double scale = job->size / face->units_per_EM;
    double ascent = round(face->ascender * scale);
    double pitch = fmax(1, round(face->height * scale));
    double room = run->box->height - pitch; /* that is left below the row at hand */
    double baseline = ascent;
    start_paragraph(wrapper, 0);
    for (size_t start = 0; text_job_can_go_on(job);) {
        struct row row = next_row(wrapper, start, room < pitch);
        size_t first = block->count;
        block->advance = 0;
        add_row(block, wrapper, row);
        double indent = fmax(0, wrapper->width - block->advance) * run->anchor;
        move_glyphs(block, first, (struct point){indent, baseline / job->size});
        start = row.span.end;
        if (room < pitch || start == wrapper->length) {
            keep_shown_text(wrapper, row);
            break;
        }
        if (start == wrapper->stretch.end)
            start_paragraph(wrapper, ++start);
        baseline += pitch;
        room -= pitch;
    }
    /* A box that is lower than one line shows the middle of it. */
    double drop = floor(room * (room < 0 ? 0.5 : run->box->anchor));
    move_glyphs(block, 0, (struct point){0, drop / job->size});
    block->advance = 0;
}

void line_add_wrapped_text(struct line *block, struct text_job *job, const struct text_run *run,
                           const char *text)
{
    size_t room = strlen(text) + 1;
    struct wrapper wrapper = {
        .job = job,
        .is_shaped = run->is_shaped,
        .width = run->box->width / job->size,
        .codes = calloc(room, sizeof *wrapper.codes),
        .breaks = calloc(room, sizeof *wrapper.breaks),
        .ends_cluster = calloc(room, sizeof *wrapper.ends_cluster),
    };
    if (wrapper.codes && wrapper.breaks && wrapper.ends_cluster)
        decode(&wrapper, text);
    else
        job->out_of_memory = true;
    if (wrapper.length > 0) {
        find_breaks(&wrapper);
        add_rows(block, &wrapper, run);
    }
    free(wrapper.paragraph);
    free(wrapper.ends_cluster);
    free(wrapper.breaks);
    free(wrapper.codes);
}
