/* Loops over rows of premultiplied ARGB pixels, written so that the compiler vectorises them. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define OPAQUE 0xFF000000U

/* How a scanout buffer stores a pixel, little-endian. */
struct pixel_format {
    unsigned bytes;
    struct {
        unsigned shift, bits;
    } red, green, blue;
    uint32_t alpha_mask;
};

extern const struct pixel_format format_xrgb8888, format_rgb888, format_rgb565;

/* Whether rows need no packing. */
static inline bool format_is_native(const struct pixel_format *format)
{
    return format->bytes == 4 && format->red.shift == 16 && format->green.shift == 8 &&
           format->blue.shift == 0;
}

/* Multiplies all four channels by factor / 255, rounded. */
static inline uint32_t pixel_scale(uint32_t pixel, uint32_t factor)
{
    uint32_t even = (pixel & 0x00FF00FF) * factor + 0x00800080;
    uint32_t odd = (pixel >> 8 & 0x00FF00FF) * factor + 0x00800080;
    even = (even + (even >> 8 & 0x00FF00FF)) >> 8 & 0x00FF00FF;
    odd = (odd + (odd >> 8 & 0x00FF00FF)) & 0xFF00FF00;
    return even | odd;
}

static inline uint32_t pixel_blend(uint32_t below, uint32_t above)
{
    return above + pixel_scale(below, ~above >> 24);
}

/* How bright it looks, from 0 to 255. */
static inline uint32_t pixel_luma(uint32_t pixel)
{
    return (299 * (pixel >> 16 & 0xFF) + 587 * (pixel >> 8 & 0xFF) + 114 * (pixel & 0xFF)) / 1000;
}

uint32_t pixel_premultiply(uint32_t argb);

/* Blends one colour over the whole row, or as far as each pixel is covered. */
void row_tint(uint32_t *row, uint32_t above, size_t count);
void row_tint_covered(uint32_t *restrict row, uint32_t above, const uint8_t *restrict coverage,
                      size_t count);
void row_blend(uint32_t *restrict row, const uint32_t *restrict above, size_t count);

/* Keeps 5, 6 and 5 bits and repeats them downwards, so that white stays white. */
void row_reduce_to_565(uint32_t *restrict out, const uint32_t *restrict in, size_t count);

/* Blends and reduces in one pass. */
void row_blend_to_565(uint32_t *restrict out, const uint32_t *restrict below,
                      const uint32_t *restrict above, size_t count);

void row_make_opaque(uint32_t *restrict out, const uint32_t *restrict in, size_t count);
void row_dim(uint32_t *restrict out, const uint32_t *restrict in, uint8_t level, size_t count);

/* Takes the colour and half of the contrast out. `out` may be `in`. */
void row_grey(uint32_t *out, const uint32_t *in, size_t count);

/* out = a + (b - a) * weight / 256, opaque */
void row_mix(uint32_t *restrict out, const uint32_t *a, const uint32_t *b, uint8_t weight,
             size_t count);

/* Mixes in[indices[i]] with the pixel after it, which must be readable even at weight 0. */
void row_stretch(uint32_t *restrict out, const uint32_t *restrict in,
                 const uint16_t *restrict indices, const uint8_t *restrict weights, size_t count);

/* Prepares pixels for a format that drops their low bits. The pattern is fixed to the panel, where
 * the row starts at (x, y), so an update matches its surroundings. A colour that the format has
 * stays flat. */
void row_dither(uint32_t *restrict out, const uint32_t *restrict in,
                const struct pixel_format *format, int x, int y, size_t count);

void row_pack(void *restrict out, const struct pixel_format *format, const uint32_t *restrict in,
              size_t count);
