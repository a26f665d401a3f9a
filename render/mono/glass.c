#include "render/mono/glass.h"

#include "render/mono/dots.h"
#include "render/pixels.h"

#include <math.h>

#define GREATEST_FADE 0.85

/* Unconfirmed dots, as shares of the way from bare glass to a lit dot. That a dot is unlit is a
 * guess too, so it gets a faint tone. */
#define HALF_TONE 0.55
#define BLANK_TONE 0.13
#define STRIPE_TONE 0.09 /* added on a stripe */
#define STRIPE_PITCH 4

static uint32_t fade(uint32_t from, uint32_t to, double amount)
{
    uint32_t mixed = 0;
    for (unsigned shift = 0; shift < 24; shift += 8) {
        double channel = (from >> shift & 0xFF) * (1 - amount) + (to >> shift & 0xFF) * amount;
        mixed |= (uint32_t)lround(channel) << shift;
    }
    return mixed;
}

struct glass glass_with_contrast(struct glass glass, double contrast)
{
    if (contrast < 0)
        glass.lit = fade(glass.lit, glass.unlit, -contrast * GREATEST_FADE);
    else
        glass.unlit = fade(glass.unlit, glass.lit, contrast * GREATEST_FADE);
    return glass;
}

static uint32_t in_light(uint32_t color, const uint8_t rgb[3])
{
    double grey =
        0.299 * (color >> 16 & 0xFF) + 0.587 * (color >> 8 & 0xFF) + 0.114 * (color & 0xFF);
    int brightest = max_int(rgb[0], max_int(rgb[1], rgb[2]));
    uint32_t tinted = 0;
    for (size_t i = 0; i < 3; i++)
        tinted = tinted << 8 | (uint32_t)lround(grey * rgb[i] / brightest);
    return tinted;
}

struct glass glass_in_light(struct glass glass, const uint8_t rgb[3])
{
    if (rgb[0] == rgb[1] && rgb[1] == rgb[2])
        return glass;
    return (struct glass){in_light(glass.lit, rgb), in_light(glass.unlit, rgb)};
}

static uint32_t color_of(struct glass glass, uint8_t dot, int x, int y)
{
    if (!(dot & DOT_UNCONFIRMED))
        return dot ? glass.lit : glass.unlit;
    double tone = dot & DOT_LIT ? HALF_TONE : BLANK_TONE;
    return fade(glass.unlit, glass.lit, (x + y) % STRIPE_PITCH == 0 ? tone + STRIPE_TONE : tone);
}

void glass_show_row(struct glass glass, struct screen *screen, int x, int y, const uint8_t *lit,
                    int count)
{
    struct layer *layer = screen->layers[0];
    uint32_t *pixels = layer_dense_pixel(layer, x, y);
    int first = count;
    int end = 0;
    for (int i = 0; i < count; i++) {
        uint32_t color = OPAQUE | color_of(glass, lit[i], x + i, y);
        if (pixels[i] != color) {
            pixels[i] = color;
            first = min_int(first, i);
            end = i + 1;
        }
    }
    screen_note_drawing(screen, layer, (box_t){x + first, y, x + end, y + 1});
}
