#include "render/text/typesetter.h"

#include "base/encoding.h"
#include "render/density.h"

#include FT_OUTLINE_H
#include <errno.h>
#include <string.h>
#include <time.h>

#define PHASES 4
#define CACHED_GLYPH_PIXELS (32 * KIB)
#define MAX_COORDINATE (1 << 18) /* dense; beyond any cacheable glyph that touches a layer */
#define GLYPH_RANGE 30000.0      /* dense pixels; FreeType refuses outlines that reach further */

/* One text may cost this much, in about the time it takes to paint a host pixel. Nothing that is
 * counted depends on the density. */
#define WORK_LIMIT 2e8
#define WORK_PER_POINT 100
#define WORK_PER_BROKEN_GLYPH 2e6
#define WORK_PER_FONT_OPENED 2e6

/* An OpenType glyph is a program, and only the time tells how long it ran. */
#define LOADING_SECONDS_LIMIT 2

struct job {
    struct typesetter *typesetter;
    const struct text_run *run;
    struct font *font;
    struct point origin, direction;
    double size;
    int density;
    double work, loading_seconds;
    bool out_of_memory;
};

struct placed_glyph {
    uint32_t code;
    struct point origin;
    struct bounds ink;
    int point_count;
};

/* Where a walk along the text stands. */
struct cursor {
    const char *next, *end;
    double advance; /* in ems */
};

int typesetter_init(struct typesetter *typesetter, bool fallback, struct cause *cause)
{
    *typesetter = (struct typesetter){0};
    if (glyph_cache_init(&typesetter->glyphs) < 0)
        return FAIL_NO_MEMORY(cause);
    return font_set_init(&typesetter->fonts, fallback, cause);
}

void typesetter_finish(struct typesetter *typesetter)
{
    glyph_cache_finish(&typesetter->glyphs);
    font_set_finish(&typesetter->fonts);
}

static double processor_seconds(void)
{
    struct timespec used = {0};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &used);
    return (double)used.tv_sec + (double)used.tv_nsec / 1e9;
}

/* The character's outline in font units, or NULL if it is broken. */
static FT_GlyphSlot load_outline(struct job *job, uint32_t code)
{
    struct font_set *fonts = &job->typesetter->fonts;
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

static double loading_work(int point_count)
{
    return (point_count + 20.0) * WORK_PER_POINT;
}

static struct glyph_metrics measure(struct job *job, uint32_t code)
{
    struct glyph glyph = {.key = {job->font->serial, code, 0, 0}, .metrics.ink = BOUNDS_EMPTY};
    const struct glyph *known = glyph_cache_find(&job->typesetter->glyphs, glyph.key);
    if (known)
        return known->metrics;
    FT_GlyphSlot slot = load_outline(job, code);
    if (slot) {
        double em = slot->face->units_per_EM;
        FT_BBox box;
        FT_Outline_Get_CBox(&slot->outline, &box);
        glyph.metrics.advance = (double)slot->metrics.horiAdvance / em;
        glyph.metrics.point_count = slot->outline.n_points;
        job->work += loading_work(slot->outline.n_points);
        if (slot->outline.n_points > 0)
            glyph.metrics.ink = (struct bounds){(double)box.xMin / em, (double)-box.yMax / em,
                                                (double)box.xMax / em, (double)-box.yMin / em};
    }
    if (!job->out_of_memory)
        glyph_cache_add(&job->typesetter->glyphs, &glyph);
    return glyph.metrics;
}

/* From ems along and below the baseline to pixels. */
static struct point place(const struct job *job, struct point origin, double along, double below)
{
    struct point down = {-job->direction.y, job->direction.x};
    return point_along(point_along(origin, job->direction, along * job->size), down,
                       below * job->size);
}

static struct cursor text_start(const struct job *job)
{
    return (struct cursor){job->run->text, job->run->text + strlen(job->run->text), 0};
}

/* Steps to the next character that has ink. */
static bool next_glyph(struct job *job, struct cursor *cursor, struct placed_glyph *glyph)
{
    while (cursor->next < cursor->end && job->work <= WORK_LIMIT && !job->out_of_memory) {
        uint32_t code = 0xFFFD;
        size_t width = utf8_decode(cursor->next, (size_t)(cursor->end - cursor->next), &code);
        cursor->next += width ? width : 1;
        if (code == '\t')
            code = ' ';
        if (is_control_code(code))
            continue;
        struct glyph_metrics metrics = measure(job, code);
        struct point origin = place(job, job->origin, cursor->advance, 0);
        struct bounds ink = metrics.ink;
        cursor->advance += metrics.advance;
        if (ink.x1 > ink.x2)
            continue;
        origin = (struct point){floor(origin.x * PHASES + 0.5) / PHASES,
                                floor(origin.y * PHASES + 0.5) / PHASES};
        glyph->code = code;
        glyph->origin = origin;
        glyph->point_count = metrics.point_count;
        glyph->ink =
            bounds_between(place(job, origin, ink.x1, ink.y1), place(job, origin, ink.x2, ink.y2));
        bounds_add(&glyph->ink, place(job, origin, ink.x1, ink.y2));
        bounds_add(&glyph->ink, place(job, origin, ink.x2, ink.y1));
        return true;
    }
    return false;
}

static inline uint8_t add_coverage(uint8_t a, uint8_t b)
{
    uint8_t room = (uint8_t)~a;
    return (uint8_t)(a + (b < room ? b : room));
}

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
            bytes[x] = add_coverage(bytes[x], spans[i].coverage);
    }
}

/* The glyph and the mask are dense. */
static void rasterize(struct job *job, const struct placed_glyph *glyph, const struct mask *mask)
{
    FT_GlyphSlot slot = load_outline(job, glyph->code);
    if (!slot)
        return;
    struct point pixel = {floor(glyph->origin.x), floor(glyph->origin.y)};
    struct point phase = {glyph->origin.x - pixel.x, glyph->origin.y - pixel.y};
    double em = (double)slot->face->units_per_EM / job->density;
    for (int i = 0; i < slot->outline.n_points; i++) {
        FT_Vector *point = &slot->outline.points[i];
        struct point at = place(job, phase, (double)point->x / em, -(double)point->y / em);
        *point = (FT_Vector){lrint(clamp_real(at.x, -GLYPH_RANGE, GLYPH_RANGE) * 64),
                             lrint(clamp_real(at.y, -GLYPH_RANGE, GLYPH_RANGE) * 64)};
    }
    struct span_target target = {mask, (int)pixel.x, (int)pixel.y};
    box_t clip = box_move(bounds_to_box(glyph->ink, mask->box), -target.x, -target.y);
    FT_Raster_Params parameters = {
        .flags = FT_RASTER_FLAG_AA | FT_RASTER_FLAG_DIRECT | FT_RASTER_FLAG_CLIP,
        .gray_spans = add_spans,
        .user = &target,
        .clip_box = {clip.x1, clip.y1, clip.x2, clip.y2},
    };
    FT_Outline_Render(job->font->library, &slot->outline, &parameters);
}

/* The glyph's bitmap relative to the pixel that holds its origin; `box` is where it lands. */
static const struct mask *cached_bitmap(struct job *job, const struct placed_glyph *glyph,
                                        box_t box)
{
    int x = (int)floor(glyph->origin.x);
    int y = (int)floor(glyph->origin.y);
    uint32_t phase = (uint32_t)(((glyph->origin.y - y) * PHASES + glyph->origin.x - x) * PHASES);
    struct glyph made = {
        .key = {job->font->serial, glyph->code, (uint32_t)(job->size * job->density * 64), phase}};
    const struct glyph *known = glyph_cache_find(&job->typesetter->glyphs, made.key);
    if (known)
        return &known->bitmap;
    job->out_of_memory |= mask_init(&made.bitmap, box) < 0;
    if (!job->out_of_memory)
        rasterize(job, glyph, &made.bitmap);
    if (job->out_of_memory || job->work > WORK_LIMIT) {
        mask_finish(&made.bitmap);
        return NULL;
    }
    made.bitmap.box = box_move(box, -x, -y);
    return &glyph_cache_add(&job->typesetter->glyphs, &made)->bitmap;
}

static void add_bitmap(const struct mask *mask, const struct mask *bitmap)
{
    box_t box = box_intersect(mask->box, bitmap->box);
    for (int y = box.y1; y < box.y2 && box.x1 < box.x2; y++) {
        uint8_t *restrict to = mask_byte(mask, box.x1, y);
        const uint8_t *restrict from = mask_byte(bitmap, box.x1, y);
        for (int x = 0; x < box_width(box); x++)
            to[x] = add_coverage(to[x], from[x]);
    }
}

static bool is_cacheable(const struct job *job, const struct placed_glyph *glyph)
{
    struct bounds ink = glyph->ink;
    return job->direction.x == 1 && job->direction.y == 0 &&
           (ink.x2 - ink.x1 + 1) * (ink.y2 - ink.y1 + 1) <= (double)CACHED_GLYPH_PIXELS;
}

/* The cache's contents differ with the density, so a glyph counts as drawn afresh each time. */
static double drawing_work(const struct placed_glyph *glyph, box_t drawn)
{
    double extent = glyph->ink.x2 - glyph->ink.x1 + glyph->ink.y2 - glyph->ink.y1;
    return box_is_empty(drawn)
               ? 0
               : (double)box_area(drawn) / 4 + glyph->point_count * (extent * 4 + 20);
}

static struct placed_glyph glyph_to_dense(struct placed_glyph glyph, int density)
{
    struct bounds ink = glyph.ink;
    glyph.origin = (struct point){glyph.origin.x * density, glyph.origin.y * density};
    glyph.ink =
        (struct bounds){ink.x1 * density, ink.y1 * density, ink.x2 * density, ink.y2 * density};
    return glyph;
}

static void add_glyph(struct job *job, const struct placed_glyph *glyph, const struct mask *mask)
{
    struct placed_glyph dense = glyph_to_dense(*glyph, job->density);
    struct bounds reach = bounds_grow(bounds_of_box(mask->box), GLYPH_RANGE);
    if (box_is_empty(bounds_to_box(dense.ink, mask->box)) || !bounds_contain(reach, dense.origin))
        return;
    if (!is_cacheable(job, glyph) || job->typesetter->bypass_cache) {
        rasterize(job, &dense, mask);
        return;
    }
    box_t box = bounds_to_box(
        dense.ink, (box_t){-MAX_COORDINATE, -MAX_COORDINATE, MAX_COORDINATE, MAX_COORDINATE});
    const struct mask *cached = cached_bitmap(job, &dense, box);
    if (cached) {
        struct mask bitmap = *cached;
        bitmap.box = box_move(bitmap.box, (int)floor(dense.origin.x), (int)floor(dense.origin.y));
        add_bitmap(mask, &bitmap);
    }
}

static void centre(struct job *job)
{
    struct cursor cursor = text_start(job);
    struct placed_glyph glyph;
    while (next_glyph(job, &cursor, &glyph))
        continue;
    job->origin = place(job, job->origin, -cursor.advance / 2, 0);
}

int typesetter_set(struct typesetter *typesetter, const struct text_run *run, box_t clip,
                   int density, struct mask *mask, struct cause *cause)
{
    struct job job = {
        .typesetter = typesetter,
        .run = run,
        .font = font_set_current(&typesetter->fonts),
        .origin = run->origin,
        .direction = {cos(radians(run->degrees)), sin(radians(run->degrees))},
        .size = fmax(1, round(run->size * 64)) / 64,
        .density = density,
    };
    if (run->centred)
        centre(&job);

    struct placed_glyph glyph;
    box_t box = {0};
    for (struct cursor cursor = text_start(&job); next_glyph(&job, &cursor, &glyph);) {
        box_t drawn = bounds_to_box(glyph.ink, clip);
        box = box_union(box, drawn);
        job.work += drawing_work(&glyph, drawn);
    }
    *mask = (struct mask){0};
    if (!box_is_empty(box) && job.work <= WORK_LIMIT) {
        job.out_of_memory |= mask_init(mask, box_to_dense(box, density)) < 0;
        for (struct cursor cursor = text_start(&job); next_glyph(&job, &cursor, &glyph);)
            add_glyph(&job, &glyph, mask);
    }
    if (!job.out_of_memory && job.work <= WORK_LIMIT)
        return 0;
    mask_finish(mask);
    if (job.out_of_memory)
        return FAIL_NO_MEMORY(cause);
    return FAIL(cause, -E2BIG, "the text's outlines are over the work limit for one command");
}
