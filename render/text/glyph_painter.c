#include "render/text/glyph_painter.h"

#include FT_OUTLINE_H

#define GLYPH_RANGE 30000 /* dense pixels; FreeType refuses outlines that reach further */

/* Where a glyph's origin is: in which dense pixel, and how many phases into it. */
struct dense_origin {
    int x, y;
    unsigned x_phase, y_phase;
};

struct span_target {
    const struct mask *mask;
    int x, y; /* where the outline's origin is */
};

static void add_spans(int y, int count, const FT_Span *spans, void *context)
{
    const struct span_target *target = context;
    for (int i = 0; i < count; i++) {
        uint8_t *bytes = mask_byte(target->mask, target->x + spans[i].x, target->y + y);
        for (unsigned x = 0; x < spans[i].len; x++)
            bytes[x] = coverage_add(bytes[x], spans[i].coverage);
    }
}

static struct dense_origin dense_origin_of(const struct placed_glyph *glyph, int density)
{
    int x = glyph->x * density;
    int y = glyph->y * density;
    unsigned x_phase = (unsigned)x % GLYPH_PHASES;
    unsigned y_phase = (unsigned)y % GLYPH_PHASES;
    return (struct dense_origin){(x - (int)x_phase) / GLYPH_PHASES,
                                 (y - (int)y_phase) / GLYPH_PHASES, x_phase, y_phase};
}

/* The dense pixels that the ink touches, within FreeType's range. */
static box_t dense_ink_of(const struct placed_glyph *glyph, int density)
{
    struct dense_origin origin = dense_origin_of(glyph, density);
    box_t range = {-GLYPH_RANGE, -GLYPH_RANGE, GLYPH_RANGE, GLYPH_RANGE};
    struct bounds ink = glyph->ink;
    return bounds_to_box(
        (struct bounds){ink.x1 * density, ink.y1 * density, ink.x2 * density, ink.y2 * density},
        box_move(range, origin.x, origin.y));
}

static void rasterize(struct text_job *job, const struct placed_glyph *glyph, int density,
                      const struct mask *mask)
{
    box_t drawn = box_intersect(dense_ink_of(glyph, density), mask->box);
    FT_GlyphSlot slot = box_is_empty(drawn) ? NULL : text_job_load_outline(job, glyph->id);
    if (!slot)
        return;
    struct dense_origin origin = dense_origin_of(glyph, density);
    struct point phase = {(double)origin.x_phase / GLYPH_PHASES,
                          (double)origin.y_phase / GLYPH_PHASES};
    double em = (double)slot->face->units_per_EM / density;
    for (int i = 0; i < slot->outline.n_points; i++) {
        FT_Vector *point = &slot->outline.points[i];
        struct point at = text_job_place(job, phase, (double)point->x / em, -(double)point->y / em);
        *point = (FT_Vector){lrint(clamp_real(at.x, -GLYPH_RANGE, GLYPH_RANGE) * 64),
                             lrint(clamp_real(at.y, -GLYPH_RANGE, GLYPH_RANGE) * 64)};
    }
    struct span_target target = {mask, origin.x, origin.y};
    box_t clip = box_move(drawn, -origin.x, -origin.y);
    FT_Raster_Params parameters = {
        .flags = FT_RASTER_FLAG_AA | FT_RASTER_FLAG_DIRECT | FT_RASTER_FLAG_CLIP,
        .gray_spans = add_spans,
        .user = &target,
        .clip_box = {clip.x1, clip.y1, clip.x2, clip.y2},
    };
    FT_Outline_Render(job->font->library, &slot->outline, &parameters);
}

/* Its bitmap's box is relative to the pixel that holds its origin. NULL after a failure. */
static const struct glyph *add_to_cache(struct text_job *job, const struct placed_glyph *glyph,
                                        int density, struct glyph_key key)
{
    struct dense_origin origin = dense_origin_of(glyph, density);
    struct glyph made = {.key = key};
    box_t ink = dense_ink_of(glyph, density);
    if (box_is_empty(ink))
        return NULL;
    job->out_of_memory |= mask_init(&made.bitmap, ink) < 0;
    if (!job->out_of_memory)
        rasterize(job, glyph, density, &made.bitmap);
    if (!text_job_can_go_on(job)) {
        mask_finish(&made.bitmap);
        return NULL;
    }
    made.bitmap.box = box_move(ink, -origin.x, -origin.y);
    return glyph_cache_add(job->glyphs, &made);
}

void glyph_paint(struct text_job *job, const struct placed_glyph *glyph, int density,
                 bool may_cache, const struct mask *mask)
{
    double pixels = (glyph->ink.x2 - glyph->ink.x1 + 1) * (glyph->ink.y2 - glyph->ink.y1 + 1);
    if (!may_cache || !text_job_is_upright(job) || pixels > (double)CACHED_GLYPH_PIXELS) {
        rasterize(job, glyph, density, mask);
        return;
    }
    struct dense_origin origin = dense_origin_of(glyph, density);
    struct glyph_key key = {job->font->serial, glyph->id.number, glyph->id.font,
                            (uint16_t)(origin.y_phase * GLYPH_PHASES + origin.x_phase),
                            (uint32_t)(job->size * density * 64)};
    const struct glyph *cached = glyph_cache_find(job->glyphs, key);
    if (!cached)
        cached = add_to_cache(job, glyph, density, key);
    if (cached)
        mask_add(mask, &cached->bitmap, origin.x, origin.y);
}
