/* Which recorded texts can be seen. A glyph can, if its ink is nearer to the text's paint than the
 * ground around it is. That one test fails for whatever has erased or covered the glyph, and for
 * paint that never showed, and it passes under translucent paint. */
#include "render/layer_density.h"
#include "render/mdisplay/text_record.h"
#include "render/pixels.h"
#include "render/unconfirmed.h"

#include <stdlib.h>

#define LEAST_CONTRAST 20 /* summed over red, green and blue */

/* A text's layer, and those that show below and above it there. */
struct sight {
    const struct recorded_text *text;
    const struct layer *layer;
    const struct layer *others[SCREEN_MAX_LAYERS]; /* bottom first */
    size_t below_count, count;
    box_t window; /* on the layer: what lies outside cannot be seen */
};

static void start_sight(struct sight *sight, const struct recorded_text *text,
                        const struct screen *screen)
{
    const struct layer *layer = screen_find_layer(screen, text->layer);
    box_t place = box_move(imprint_surroundings(text->box), layer->x, layer->y);
    sight->text = text;
    sight->layer = layer;
    sight->below_count = sight->count = 0;
    sight->window = box_move(screen_bounds(screen), -layer->x, -layer->y);
    for (size_t i = 0; i < screen->layer_count; i++) {
        const struct layer *other = screen->layers[i];
        if (other == layer)
            sight->below_count = sight->count;
        else if (other->visible &&
                 !box_is_empty(box_intersect(box_move(other->inked, other->x, other->y), place)))
            sight->others[sight->count++] = other;
    }
}

/* Premultiplied. The sample is on the text's layer. */
static uint32_t pixel_of(const struct sight *sight, const struct layer *layer, struct spot at)
{
    int x = at.x + sight->layer->x - layer->x;
    int y = at.y + sight->layer->y - layer->y;
    if (!box_contains(layer_bounds(layer), box_at(x, y, 1, 1)))
        return 0;
    uint32_t average;
    return *layer_read_row(layer, 1, x, y, 1, &average) | (layer->id == 0 ? OPAQUE : 0);
}

/* With this pixel on the text's own layer, before the higher layers come over it. */
static uint32_t color_at(const struct sight *sight, struct spot at, uint32_t own)
{
    uint32_t color = OPAQUE;
    for (size_t i = 0; i < sight->below_count; i++)
        color = pixel_blend(color, pixel_of(sight, sight->others[i], at));
    return own >= OPAQUE ? own : pixel_blend(color, own);
}

static int distance_from_paint(const struct sight *sight, struct spot at)
{
    uint32_t paint =
        paint_color_at(&sight->text->paint, (struct point){at.x + 0.5, at.y + 0.5}) | OPAQUE;
    uint32_t own = pixel_of(sight, sight->layer, at);
    if (sight->text->has_the_look) {
        paint = unconfirmed_grey(paint);
        own = unconfirmed_without_stripe(sight->layer, at.x, at.y, own);
    }
    uint32_t color = color_at(sight, at, own);
    int distance = 0;
    for (unsigned shift = 0; shift < 24; shift += 8)
        distance += abs((int)(color >> shift & 0xFF) - (int)(paint >> shift & 0xFF));
    return distance;
}

/* Two thirds of the ground are at least this far from the paint. The rest may be a line that
 * crosses the text, or a neighbour's ink. */
static int distance_of_ground(const struct sight *sight, const struct imprint *glyph)
{
    box_t box = imprint_surroundings(glyph->box);
    int sorted[IMPRINT_GROUND_SAMPLES] = {0};
    size_t count = 0;
    for (unsigned i = 0; i < IMPRINT_GROUND_SAMPLES; i++) {
        if (!(glyph->ground >> i & 1))
            continue;
        int distance = distance_from_paint(sight, imprint_sample(box, i, IMPRINT_GROUND_SAMPLES));
        size_t place = count++;
        for (; place > 0 && sorted[place - 1] > distance; place--)
            sorted[place] = sorted[place - 1];
        sorted[place] = distance;
    }
    return sorted[count / 3];
}

static bool stands_out(const struct sight *sight, struct spot at, int ground)
{
    int contrast = ground - distance_from_paint(sight, at);
    for (size_t i = sight->below_count; i < sight->count; i++)
        contrast = contrast * (int)(~pixel_of(sight, sight->others[i], at) >> 24) / 255;
    return contrast >= LEAST_CONTRAST && box_contains(sight->window, box_at(at.x, at.y, 1, 1));
}

static bool shows_glyph(const struct sight *sight, const struct imprint *glyph)
{
    int ground = distance_of_ground(sight, glyph);
    size_t count = 0;
    size_t lost = 0;
    for (unsigned i = 0; i < IMPRINT_INK_SAMPLES; i++) {
        if (glyph->ink >> i & 1) {
            count++;
            lost += !stands_out(sight, imprint_sample(glyph->box, i, IMPRINT_INK_SAMPLES), ground);
        }
    }
    return !is_too_much_of_a_glyph(lost, count);
}

static bool shows_every_glyph(const struct sight *sight)
{
    for (size_t i = 0; i < sight->text->glyph_count; i++)
        if (!shows_glyph(sight, &sight->text->glyphs[i]))
            return false;
    return true;
}

bool text_is_on_its_layer(const struct recorded_text *text, const struct screen *screen)
{
    struct sight sight;
    start_sight(&sight, text, screen);
    sight.count = sight.below_count;
    sight.window = layer_bounds(sight.layer);
    return shows_every_glyph(&sight);
}

/* The tone between the stripes in the row above the text, or -1 if that row is not hatched. */
static int tone_of_hatching(const struct sight *sight)
{
    box_t box = sight->text->box;
    int sums[2] = {0};
    int counts[2] = {0};
    for (int i = 0; i < STRIPE_PITCH; i++) {
        struct spot at = {box.x1 + i, box.y1 > 0 ? box.y1 - 1 : box.y2};
        bool is_stripe = unconfirmed_has_stripe(sight->layer, at.x, at.y);
        sums[is_stripe] += (int)pixel_luma(color_at(sight, at, pixel_of(sight, sight->layer, at)));
        counts[is_stripe]++;
    }
    int tone = sums[false] / max_int(counts[false], 1);
    return sums[true] / max_int(counts[true], 1) - tone >= STRIPE_GAIN / 2 ? tone : -1;
}

bool text_is_on_hatching(const struct recorded_text *text, const struct screen *screen)
{
    struct sight sight;
    start_sight(&sight, text, screen);
    return tone_of_hatching(&sight) >= 0;
}

/* If the guess of the background is right, the machine's own display would not show this text. */
static bool has_color_of_hatching(const struct sight *sight)
{
    int tone = tone_of_hatching(sight);
    int grey = (int)pixel_luma(unconfirmed_grey(sight->text->paint.color | OPAQUE));
    return tone >= 0 && abs(tone - grey) <= LEAST_CONTRAST / 3;
}

/* The pixels cannot tell this: an 8 that is drawn over a 3 leaves all the ink of the 3. */
bool text_overprints(const struct recorded_text *over, int dx, int dy,
                     const struct recorded_text *under)
{
    if (box_is_empty(box_intersect(box_move(over->box, dx, dy), under->box)))
        return false;
    for (size_t i = 0; i < under->glyph_count; i++) {
        box_t old = box_move(under->glyphs[i].box, -dx, -dy);
        size_t covered = 0;
        for (size_t k = 0; k < over->glyph_count; k++)
            covered += box_area(box_intersect(old, over->glyphs[k].box));
        if (is_too_much_of_a_glyph(covered, box_area(old)))
            return true;
    }
    return false;
}

struct placed_text {
    const struct recorded_text *text;
    int x, y; /* of its layer */
};

static bool is_overprinted(struct placed_text under, const struct placed_text *higher, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (text_overprints(higher[i].text, higher[i].x - under.x, higher[i].y - under.y,
                            under.text))
            return true;
    return false;
}

void text_record_list(const struct text_record *record, const struct screen *screen,
                      struct text_list *list)
{
    struct placed_text seen[RECORDED_TEXT_LIMIT]; /* from the top layer down */
    size_t count = 0;
    for (size_t level = screen->layer_count; level-- > 0;) {
        const struct layer *layer = screen->layers[level];
        size_t higher_count = count;
        for (size_t i = 0; layer->visible && i < record->count; i++) {
            struct placed_text placed = {record->texts[i], layer->x, layer->y};
            struct sight sight;
            if (placed.text->layer != layer->id)
                continue;
            start_sight(&sight, placed.text, screen);
            if (!shows_every_glyph(&sight))
                continue;
            seen[count++] = placed;
            box_t box = box_move(placed.text->box, layer->x, layer->y);
            if (!is_overprinted(placed, seen, higher_count))
                text_list_add(list, placed.text->text, box_intersect(box, screen_bounds(screen)),
                              placed.text->is_unconfirmed || has_color_of_hatching(&sight));
        }
    }
}
