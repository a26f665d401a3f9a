#include "render/text/imprint.h"

#include "render/density.h"
#include "render/text/glyph_painter.h"
#include "render/text_list.h"

#include <stdlib.h>
#include <string.h>

/* Of a host pixel, times the density. Its diagonal stands for all its dense ones. */
static int coverage_at(const struct mask *mask, struct spot at, int density)
{
    const uint8_t *corner = mask_byte(mask, at.x * density, at.y * density);
    int sum = *corner;
    for (int i = 1; i < density; i++)
        sum += corner[(size_t)i * (mask->stride + 1)];
    return sum;
}

/* A small glyph covers no pixel fully, so its ink is measured against its own strongest. */
static uint64_t find_ink(box_t box, const struct mask *mask, int density)
{
    int coverage[IMPRINT_INK_SAMPLES];
    int strongest = 0;
    for (unsigned i = 0; i < IMPRINT_INK_SAMPLES; i++) {
        coverage[i] = coverage_at(mask, imprint_sample(box, i, IMPRINT_INK_SAMPLES), density);
        strongest = max_int(strongest, coverage[i]);
    }
    uint64_t ink = 0;
    for (unsigned i = 0; i < IMPRINT_INK_SAMPLES; i++)
        ink |= (uint64_t)(3 * coverage[i] > 2 * strongest) << i;
    return ink;
}

static uint32_t find_ground(box_t box, const struct mask *mask, int density)
{
    box_t surroundings = imprint_surroundings(box);
    uint32_t ground = 0;
    for (unsigned i = 0; i < IMPRINT_GROUND_SAMPLES; i++) {
        struct spot at = imprint_sample(surroundings, i, IMPRINT_GROUND_SAMPLES);
        bool is_bare = !box_contains(mask->box, box_to_dense(box_at(at.x, at.y, 1, 1), density)) ||
                       coverage_at(mask, at, density) == 0;
        ground |= (uint32_t)is_bare << i;
    }
    return ground;
}

static struct imprint imprint_in(const struct mask *mask, box_t box, int density)
{
    return (struct imprint){box, find_ink(box, mask, density), find_ground(box, mask, density)};
}

/* For a whole, upright glyph. It is painted alone, so that the imprint holds beside any other. */
static struct imprint find_or_take(struct imprints *imprints, struct text_job *job,
                                   const struct placed_glyph *glyph, box_t box, int density)
{
    unsigned phase =
        (unsigned)glyph->y % GLYPH_PHASES * GLYPH_PHASES + (unsigned)glyph->x % GLYPH_PHASES;
    struct glyph_key key = {job->font->serial, glyph->id.number, glyph->id.font,
                            (uint16_t)(phase * DENSITY_LIMIT + (unsigned)density),
                            (uint32_t)(job->size * 64)};
    struct known_imprint *known =
        &imprints->known[glyph_key_hash(key) >> (32 - IMPRINT_CACHE_BITS)];
    if (memcmp(&known->key, &key, sizeof key) == 0)
        return (struct imprint){box, known->ink, known->ground};
    struct imprint imprint = {0};
    struct mask alone;
    job->out_of_memory |= mask_init(&alone, box_to_dense(box, density)) < 0;
    if (text_job_can_go_on(job))
        glyph_paint(job, glyph, density, true, &alone);
    if (text_job_can_go_on(job)) {
        imprint = imprint_in(&alone, box, density);
        *known = (struct known_imprint){key, imprint.ink, imprint.ground};
    }
    mask_finish(&alone);
    return imprint;
}

/* The samples of the surroundings that lie left of a column. They come in order from the left. */
static uint32_t ground_left_of(box_t box, int x)
{
    box_t around = imprint_surroundings(box);
    int count = (x - around.x1) * IMPRINT_GROUND_SAMPLES / box_width(around);
    return (uint32_t)((UINT64_C(1) << clamp_int(count, 0, IMPRINT_GROUND_SAMPLES)) - 1);
}

/* Small letters touch, and more so once a host has drawn them many times over. */
static void keep_apart(struct imprint *left, struct imprint *right)
{
    uint32_t before =
        left->ground & ground_left_of(left->box, max_int(right->box.x1, left->box.x2));
    uint32_t after =
        right->ground & ~ground_left_of(right->box, min_int(left->box.x2, right->box.x1));
    if (before && after) {
        left->ground = before;
        right->ground = after;
    }
}

static double area_of(struct bounds bounds)
{
    return (bounds.x2 - bounds.x1) * (bounds.y2 - bounds.y1);
}

void imprints_take(struct imprints *imprints, struct text_job *job, const struct layout *layout,
                   const struct mask *mask, box_t clip, int density)
{
    imprints->is_incomplete |= layout->lacks_glyphs;
    for (size_t i = 0; i < layout->count; i++) {
        const struct placed_glyph *glyph = &layout->glyphs[i];
        box_t box = bounds_to_box(glyph->ink, clip);
        double whole = area_of(glyph->ink);
        double cut =
            layout->is_clipped ? whole - area_of(bounds_clamp(glyph->ink, bounds_of_box(clip))) : 0;
        imprints->is_incomplete |= is_too_much_of_a_glyph((size_t)cut, (size_t)whole + 1);
        struct imprint imprint =
            cut == 0 && text_job_is_upright(job) && box_area(box) <= CACHED_GLYPH_PIXELS
                ? find_or_take(imprints, job, glyph, box, density)
                : imprint_in(mask, box, density);
        if (!imprint.ink || !imprint.ground)
            continue;
        if (imprints->count > 0 && text_job_is_upright(job))
            keep_apart(&imprints->items[imprints->count - 1], &imprint);
        imprints_add(imprints, &imprint, 1);
    }
}

void imprints_add(struct imprints *imprints, const struct imprint *items, size_t count)
{
    size_t needed = imprints->count + count;
    if (needed > imprints->capacity) {
        size_t capacity = min_size(2 * needed, IMPRINT_LIMIT);
        struct imprint *grown =
            needed <= capacity ? reallocarray(imprints->items, capacity, sizeof *grown) : NULL;
        if (!grown) {
            imprints->is_incomplete = true;
            return;
        }
        imprints->items = grown;
        imprints->capacity = capacity;
    }
    if (count > 0)
        memcpy(imprints->items + imprints->count, items, count * sizeof *items);
    imprints->count = needed;
}

void imprints_move(struct imprints *imprints, int dx, int dy)
{
    for (size_t i = 0; i < imprints->count; i++)
        imprints->items[i].box = box_move(imprints->items[i].box, dx, dy);
}

void imprints_finish(struct imprints *imprints)
{
    free(imprints->items);
}
