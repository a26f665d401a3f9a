#include "render/text/paragraph.h"

#include "render/memory.h"
#include "render/text/line.h"

#include <string.h>
#include <utf8proc.h>

/* Each goes at most two levels deeper. Beyond 125 levels, FriBiDi 1.0.8 leaves its arrays. */
#define EMBEDDING_LIMIT 60

/* More than FriBiDi takes. It does not check all of its allocations. */
#define BIDI_MEMORY(length) (64 * KIB + 256 * (length))

bool code_is_invisible(uint32_t code)
{
    return utf8proc_get_property((utf8proc_int32_t)code)->ignorable;
}

static bool continues_cluster(uint32_t code)
{
    utf8proc_category_t category = utf8proc_category((utf8proc_int32_t)code);
    return (category >= UTF8PROC_CATEGORY_MN && category <= UTF8PROC_CATEGORY_ME) ||
           code_is_invisible(code);
}

/* HB_SCRIPT_COMMON for what many scripts share. */
static hb_script_t own_script(uint32_t code)
{
    hb_script_t script = hb.unicode_script(hb.unicode_funcs_get_default(), code);
    return script == HB_SCRIPT_INHERITED || script == HB_SCRIPT_UNKNOWN ? HB_SCRIPT_COMMON : script;
}

/* Some letters are shared, such as the stroke that lengthens an Arabic word. */
static bool is_part_of_word(uint32_t code)
{
    utf8proc_category_t category = utf8proc_category((utf8proc_int32_t)code);
    return (category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_LO) ||
           own_script(code) != HB_SCRIPT_COMMON;
}

size_t paragraph_cluster_end(const struct paragraph *paragraph, size_t start)
{
    size_t end = start + 1;
    while (end < paragraph->length && continues_cluster(paragraph->codes[end]))
        end++;
    return end;
}

size_t paragraph_word_end(const struct paragraph *paragraph, size_t start)
{
    size_t end = paragraph_cluster_end(paragraph, start);
    if (!is_part_of_word(paragraph->codes[start]))
        return end;
    while (end < paragraph->length && is_part_of_word(paragraph->codes[end]) &&
           paragraph->scripts[end] == paragraph->scripts[start])
        end = paragraph_cluster_end(paragraph, end);
    return end;
}

static size_t count_embeddings(const struct paragraph *paragraph)
{
    size_t count = 0;
    for (size_t i = 0; i < paragraph->length; i++) {
        FriBidiCharType type = paragraph->types[i];
        bool closes = type == FRIBIDI_TYPE_PDF || type == FRIBIDI_TYPE_PDI;
        count += (FRIBIDI_IS_EXPLICIT(type) || FRIBIDI_IS_ISOLATE(type)) && !closes;
    }
    return count;
}

/* Returns false without memory. The first letter decides which way the whole text runs. */
static bool run_bidi_algorithm(struct paragraph *paragraph)
{
    FriBidiStrIndex length = (FriBidiStrIndex)paragraph->length;
    paragraph->direction = FRIBIDI_PAR_ON;
    fribidi_get_bracket_types(paragraph->codes, length, paragraph->types, paragraph->brackets);
    return memory_is_available(BIDI_MEMORY(paragraph->length)) &&
           fribidi_get_par_embedding_levels_ex(paragraph->types, paragraph->brackets, length,
                                               &paragraph->direction, paragraph->levels);
}

static void find_directions(struct paragraph *paragraph, struct text_job *job)
{
    fribidi_get_bidi_types(paragraph->codes, (FriBidiStrIndex)paragraph->length, paragraph->types);
    if (count_embeddings(paragraph) > EMBEDDING_LIMIT)
        text_job_refuse(job, "the text is over the limit of 60 embeddings, overrides and isolates");
    else if (!run_bidi_algorithm(paragraph))
        job->out_of_memory = true;
}

static void find_scripts_of_clusters(struct paragraph *paragraph)
{
    for (size_t start = 0, end; start < paragraph->length; start = end) {
        hb_script_t script = HB_SCRIPT_COMMON;
        end = paragraph_cluster_end(paragraph, start);
        for (size_t i = start; i < end && script == HB_SCRIPT_COMMON; i++)
            script = own_script(paragraph->codes[i]);
        for (size_t i = start; i < end; i++)
            paragraph->scripts[i] = script;
    }
}

static void take_script(struct paragraph *paragraph, size_t taker, size_t neighbour)
{
    if (paragraph->scripts[taker] == HB_SCRIPT_COMMON &&
        paragraph->levels[taker] == paragraph->levels[neighbour])
        paragraph->scripts[taker] = paragraph->scripts[neighbour];
}

static void find_scripts(struct paragraph *paragraph)
{
    find_scripts_of_clusters(paragraph);
    for (size_t i = 1; i < paragraph->length; i++)
        take_script(paragraph, i, i - 1);
    for (size_t i = paragraph->length; i > 1; i--)
        take_script(paragraph, i - 2, i - 1);
}

struct paragraph *paragraph_of_codes(struct text_job *job, const uint32_t *codes, size_t count)
{
    if (count > PARAGRAPH_LIMIT) {
        text_job_refuse(job, "the text is over the limit of 2048 characters for shaping");
        return NULL;
    }
    struct paragraph *paragraph = calloc(1, sizeof *paragraph);
    if (!paragraph) {
        job->out_of_memory = true;
        return NULL;
    }
    paragraph->length = count;
    memcpy(paragraph->codes, codes, count * sizeof *codes);
    find_directions(paragraph, job);
    if (!text_job_can_go_on(job)) {
        free(paragraph);
        return NULL;
    }
    find_scripts(paragraph);
    return paragraph;
}

struct paragraph *paragraph_create(struct text_job *job, const char *text)
{
    uint32_t codes[PARAGRAPH_LIMIT + 1];
    size_t count = 0;
    for (const char *end = text + strlen(text); text < end && count < ARRAY_LENGTH(codes);) {
        uint32_t code = line_next_code(&text, end);
        if (code != 0)
            codes[count++] = code_ends_line(code) ? ' ' : code;
    }
    return paragraph_of_codes(job, codes, count);
}

void paragraph_order_line(struct paragraph *paragraph, struct text_job *job, struct span line)
{
    /* FriBiDi changes those at the line's end, and the next line that is tried may end later. */
    FriBidiLevel levels[PARAGRAPH_LIMIT];
    for (size_t i = line.start; i < line.end; i++) {
        levels[i] = paragraph->levels[i];
        paragraph->from_left[i] = (FriBidiStrIndex)i;
    }
    job->out_of_memory |= !fribidi_reorder_line(
        0, paragraph->types + line.start, (FriBidiStrIndex)(line.end - line.start), 0,
        paragraph->direction, levels + line.start, NULL, paragraph->from_left + line.start);
}
