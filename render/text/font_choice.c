#include "render/text/font_choice.h"

#include "render/text/system_fonts.h"

#include <errno.h>

#define NO_FONT (-1)

struct chooser {
    struct text_job *job;
    const struct paragraph *paragraph;
    uint16_t *fonts;
};

static bool has_characters(const struct font *font, const uint32_t *codes, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (font_glyph_index(font, codes[i]) == 0)
            return false;
    return true;
}

/* These do well without rules, and keep the font that they have when they are not shaped. */
static bool is_simple(hb_script_t script)
{
    static const hb_script_t simple[] = {HB_SCRIPT_COMMON,   HB_SCRIPT_LATIN, HB_SCRIPT_GREEK,
                                         HB_SCRIPT_CYRILLIC, HB_SCRIPT_HAN,   HB_SCRIPT_HIRAGANA,
                                         HB_SCRIPT_KATAKANA, HB_SCRIPT_HANGUL};
    for (size_t i = 0; i < ARRAY_LENGTH(simple); i++)
        if (script == simple[i])
            return true;
    return false;
}

/* Some fonts have a script's letters, but not the rules for joining them. They come last. */
static int search_source(enum font_source source, const uint32_t *codes, size_t count,
                         hb_script_t script)
{
    int rank = -ENOENT;
    if (!is_simple(script)) {
        hb_tag_t tags[HB_OT_MAX_TAGS_PER_SCRIPT + 1] = {0};
        unsigned tag_count = HB_OT_MAX_TAGS_PER_SCRIPT;
        hb.ot_tags_from_script_and_language(script, HB_LANGUAGE_INVALID, &tag_count, tags, NULL,
                                            NULL);
        rank = system_font_search(source, codes, count, tags);
    }
    return rank == -ENOENT ? system_font_search(source, codes, count, NULL) : rank;
}

static int find_font(struct text_job *job, const uint32_t *codes, size_t count, hb_script_t script)
{
    if (has_characters(job->font, codes, count))
        return FONT_CURRENT;
    if (!job->fonts->fallback)
        return NO_FONT;
    for (int number = FONT_KOREAN; number < FONT_FIRST_INSTALLED; number++) {
        const struct font *font = text_job_open_font(job, (uint16_t)number);
        if (font && has_characters(font, codes, count))
            return number;
    }
    int rank = search_source(job->fonts->source, codes, count, script);
    job->out_of_memory |= rank == -ENOMEM;
    return rank < 0 ? NO_FONT : FONT_FIRST_INSTALLED + rank;
}

/* Returns false if no font has all of the span, which then gets the current one. */
static bool choose_one_font(const struct chooser *chooser, struct span span)
{
    const struct paragraph *paragraph = chooser->paragraph;
    uint32_t visible[PARAGRAPH_LIMIT];
    size_t count = 0;
    for (size_t i = span.start; i < span.end; i++)
        if (!code_is_invisible(paragraph->codes[i]))
            visible[count++] = paragraph->codes[i];
    int number = find_font(chooser->job, visible, count, paragraph->scripts[span.start]);
    for (size_t i = span.start; i < span.end; i++)
        chooser->fonts[i] = number == NO_FONT ? FONT_CURRENT : (uint16_t)number;
    return number != NO_FONT;
}

static void choose_for_cluster(const struct chooser *chooser, struct span cluster)
{
    if (choose_one_font(chooser, cluster))
        return;
    for (size_t i = cluster.start; i < cluster.end; i++)
        if (!choose_one_font(chooser, (struct span){i, i + 1}) && !chooser->job->out_of_memory)
            font_set_note_missing(chooser->job->fonts, chooser->paragraph->codes[i]);
}

static void choose_for_word(const struct chooser *chooser, struct span word)
{
    if (choose_one_font(chooser, word))
        return;
    for (size_t start = word.start, end; start < word.end; start = end) {
        end = paragraph_cluster_end(chooser->paragraph, start);
        choose_for_cluster(chooser, (struct span){start, end});
    }
}

void choose_fonts(struct text_job *job, const struct paragraph *paragraph, uint16_t *fonts)
{
    for (size_t start = 0, end; start < paragraph->length && text_job_can_go_on(job); start = end) {
        end = paragraph_word_end(paragraph, start);
        choose_for_word(&(struct chooser){job, paragraph, fonts}, (struct span){start, end});
    }
}
