#include "render/pixels.h"

#include <string.h>

#define BLOCK 16

const struct pixel_format format_xrgb8888 = {4, {16, 8}, {8, 8}, {0, 8}, OPAQUE};
const struct pixel_format format_rgb888 = {3, {16, 8}, {8, 8}, {0, 8}, 0};
const struct pixel_format format_rgb565 = {2, {11, 5}, {5, 6}, {0, 5}, 0};

/* Multiplies all four channels by factor / 255, rounded. */
static inline uint32_t scale_channels(uint32_t pixel, uint32_t factor)
{
    uint32_t even = (pixel & 0x00FF00FF) * factor + 0x00800080;
    uint32_t odd = (pixel >> 8 & 0x00FF00FF) * factor + 0x00800080;
    even = (even + (even >> 8 & 0x00FF00FF)) >> 8 & 0x00FF00FF;
    odd = (odd + (odd >> 8 & 0x00FF00FF)) & 0xFF00FF00;
    return even | odd;
}

uint32_t pixel_premultiply(uint32_t argb)
{
    return scale_channels(argb | OPAQUE, argb >> 24);
}

void row_fill(uint32_t *row, uint32_t pixel, size_t count)
{
    for (size_t i = 0; i < count; i++)
        row[i] = pixel;
}

static inline void blend(uint32_t *restrict row, const uint32_t *restrict above, size_t count)
{
    for (size_t i = 0; i < count; i++)
        row[i] = above[i] + scale_channels(row[i], ~above[i] >> 24);
}

void row_blend(uint32_t *restrict row, const uint32_t *restrict above, size_t count)
{
    size_t at = 0;
    for (; at + BLOCK <= count; at += BLOCK) {
        uint32_t any = 0;
        for (size_t i = 0; i < BLOCK; i++)
            any |= above[at + i];
        if (any) /* most of a layer is usually transparent */
            blend(row + at, above + at, BLOCK);
    }
    blend(row + at, above + at, count - at);
}

void row_reduce_to_565(uint32_t *restrict out, const uint32_t *restrict in, size_t count)
{
    for (size_t i = 0; i < count; i++)
        out[i] = OPAQUE | (in[i] & 0xF8FCF8) | (in[i] >> 5 & 0x070007) | (in[i] >> 6 & 0x000300);
}

void row_dim(uint32_t *restrict out, const uint32_t *restrict in, uint8_t level, size_t count)
{
    for (size_t i = 0; i < count; i++)
        out[i] = OPAQUE | scale_channels(in[i], level);
}

void row_mix(uint32_t *restrict out, const uint32_t *a, const uint32_t *b, uint8_t weight,
             size_t count)
{
    uint8_t *restrict to = (uint8_t *)out;
    const uint8_t *first = (const uint8_t *)a;
    const uint8_t *second = (const uint8_t *)b;
    uint16_t rest = (uint16_t)(256 - weight);
    for (size_t i = 0; i < count * 4; i++)
        to[i] = (uint8_t)((uint16_t)(first[i] * rest + second[i] * weight + 128) >> 8);
}

static inline uint32_t pack(struct pixel_format format, uint32_t pixel)
{
    return (pixel >> 16 & 0xFF) >> (8 - format.red.bits) << format.red.shift |
           (pixel >> 8 & 0xFF) >> (8 - format.green.bits) << format.green.shift |
           (pixel & 0xFF) >> (8 - format.blue.bits) << format.blue.shift | format.alpha_mask;
}

void row_pack(void *restrict out, const struct pixel_format *format, const uint32_t *restrict in,
              size_t count)
{
    const struct pixel_format layout = *format;
    if (layout.bytes == 2) {
        for (size_t i = 0; i < count; i++)
            ((uint16_t *)out)[i] = (uint16_t)pack(layout, in[i]);
    } else if (layout.bytes == 3) {
        for (size_t i = 0; i < count; i++) {
            uint32_t value = pack(layout, in[i]);
            memcpy((uint8_t *)out + i * 3, &value, 3);
        }
    } else if (layout.red.shift == 16 && layout.green.shift == 8 && layout.blue.shift == 0) {
        memcpy(out, in, count * 4);
    } else {
        for (size_t i = 0; i < count; i++)
            ((uint32_t *)out)[i] = pack(layout, in[i]);
    }
}
