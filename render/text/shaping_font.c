#include "render/text/shaping_font.h"

#include FT_TRUETYPE_TABLES_H
#include <errno.h>
#include <stdlib.h>

#define RULES_LIMIT (8 * MIB)

static const hb_tag_t rule_tables[] = {HB_OT_TAG_GDEF, HB_OT_TAG_GSUB, HB_OT_TAG_GPOS,
                                       HB_TAG('k', 'e', 'r', 'n')};

/* 0 for a table that is missing, or holds no rules. */
static size_t size_of_rules(const struct font *font, hb_tag_t tag)
{
    FT_ULong size = 0;
    for (size_t i = 0; i < ARRAY_LENGTH(rule_tables); i++)
        if (tag == rule_tables[i] && FT_Load_Sfnt_Table(font->face, tag, 0, NULL, &size) == 0)
            return size;
    return 0;
}

static bool has_too_many_rules(const struct font *font)
{
    uint64_t total = 0;
    for (size_t i = 0; i < ARRAY_LENGTH(rule_tables); i++)
        total += size_of_rules(font, rule_tables[i]);
    return total > RULES_LIMIT;
}

static hb_blob_t *copy_table(hb_face_t *face, hb_tag_t tag, void *font)
{
    (void)face;
    size_t size = size_of_rules(font, tag);
    char *bytes = size > 0 ? malloc(size) : NULL;
    if (bytes && font_read_table(font, tag, bytes, size))
        return hb.blob_create(bytes, (unsigned)size, HB_MEMORY_MODE_WRITABLE, bytes, free);
    free(bytes);
    return NULL;
}

static hb_face_t *face_of(struct font *font)
{
    if (!font->shaping_face) {
        font->shaping_face = hb.face_create_for_tables(copy_table, font, NULL);
        hb.face_set_upem(font->shaping_face, font->face->units_per_EM);
        hb.face_set_glyph_count(font->shaping_face, (unsigned)font->face->num_glyphs);
    }
    return font->shaping_face;
}

static hb_bool_t find_glyph(hb_font_t *asker, void *context, hb_codepoint_t code,
                            hb_codepoint_t *index, void *unused)
{
    (void)asker, (void)unused;
    const struct shaping_font *font = context;
    *index = font_glyph_index(font->font, code);
    return *index != 0;
}

static hb_bool_t find_variant(hb_font_t *asker, void *context, hb_codepoint_t code,
                              hb_codepoint_t selector, hb_codepoint_t *index, void *unused)
{
    (void)asker, (void)unused;
    const struct shaping_font *font = context;
    *index = FT_Face_GetCharVariantIndex(font->font->face, code, selector);
    return *index != 0;
}

static struct glyph_metrics measure(const struct shaping_font *font, hb_codepoint_t index)
{
    if (!text_job_can_go_on(font->job))
        return (struct glyph_metrics){0};
    return text_job_measure(font->job, (struct glyph_id){font->number, index});
}

static hb_position_t to_font_units(const struct shaping_font *font, double ems)
{
    return (hb_position_t)lrint(ems * font->font->face->units_per_EM);
}

static hb_position_t find_advance(hb_font_t *asker, void *font, hb_codepoint_t index, void *unused)
{
    (void)asker, (void)unused;
    return to_font_units(font, measure(font, index).advance);
}

/* HarfBuzz stacks marks by these where the font has no rules for them. */
static hb_bool_t find_extents(hb_font_t *asker, void *font, hb_codepoint_t index,
                              hb_glyph_extents_t *extents, void *unused)
{
    (void)asker, (void)unused;
    struct glyph_metrics metrics = measure(font, index);
    struct bounds ink = metrics.point_count > 0 ? metrics.ink : (struct bounds){0};
    *extents = (hb_glyph_extents_t){to_font_units(font, ink.x1), to_font_units(font, -ink.y1),
                                    to_font_units(font, ink.x2 - ink.x1),
                                    to_font_units(font, ink.y1 - ink.y2)};
    return true;
}

static hb_font_t *create_font(struct shaping_font *font)
{
    hb_font_t *made = hb.font_create(face_of(font->font));
    hb_font_funcs_t *functions = hb.font_funcs_create();
    hb.font_funcs_set_nominal_glyph_func(functions, find_glyph, NULL, NULL);
    hb.font_funcs_set_variation_glyph_func(functions, find_variant, NULL, NULL);
    hb.font_funcs_set_glyph_h_advance_func(functions, find_advance, NULL, NULL);
    hb.font_funcs_set_glyph_extents_func(functions, find_extents, NULL, NULL);
    hb.font_set_funcs(made, functions, font, NULL);
    hb.font_funcs_destroy(functions);
    return made;
}

void shaping_font_shape(struct shaping_font *font, hb_buffer_t *buffer)
{
    struct text_job *job = font->job;
    if (has_too_many_rules(font->font)) {
        text_job_refuse(job, "the font's rules for shaping are over the limit of 8 MiB");
        return;
    }
    double start = text_job_start_clock(job);
    errno = 0;
    hb_font_t *made = create_font(font);
    bool is_shaped =
        hb.shape_full(made, buffer, NULL, 0, NULL) && hb.buffer_allocation_successful(buffer);
    hb.font_destroy(made);
    /* HarfBuzz goes on without the rules that it had no memory for, and the face remembers that. */
    if (errno == ENOMEM) {
        font_drop_shaping_face(font->font);
        job->out_of_memory = true;
    } else if (!is_shaped) {
        text_job_refuse(job, "the font's rules for shaping are over HarfBuzz's limits");
    }
    text_job_stop_clock(job, start);
}
