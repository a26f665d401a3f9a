#include "render/pixels.h"

#include "base/util.h"

#include <string.h>

#define BLOCK 32

/* Every arm64 has NEON. Not every x86-64 has AVX2, so there a loop is compiled twice. Clang 14
 * cannot call such a function from another file. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
#define VECTORISED __attribute__((target_clones("avx2", "default")))
#else
#define VECTORISED
#endif

const struct pixel_format format_xrgb8888 = {4, {16, 8}, {8, 8}, {0, 8}, OPAQUE};
const struct pixel_format format_rgb888 = {3, {16, 8}, {8, 8}, {0, 8}, 0};
const struct pixel_format format_rgb565 = {2, {11, 5}, {5, 6}, {0, 5}, 0};

uint32_t pixel_premultiply(uint32_t argb)
{
    return pixel_scale(argb | OPAQUE, argb >> 24);
}

VECTORISED void row_tint(uint32_t *row, uint32_t above, size_t count)
{
    for (size_t i = 0; i < count; i++)
        row[i] = above >= OPAQUE ? above : pixel_blend(row[i], above);
}

#if defined(__SSE2__) || defined(__ARM_NEON)
/* Eight pixels as sixteen halves, so that multiplications are 16 bits wide. Compilers do not find
 * this form of pixel_scale() by themselves. */
typedef uint16_t halves_t __attribute__((vector_size(32)));
typedef uint32_t pixels_t __attribute__((vector_size(32)));
typedef uint8_t bytes_t __attribute__((vector_size(16)));
typedef uint64_t words_t __attribute__((vector_size(16)));

static inline void scale_halves(halves_t *levels, const halves_t *factors)
{
    halves_t products = *levels * *factors + 128;
    *levels = (products + (products >> 8)) >> 8;
}

static inline void tint_eight(uint32_t *pixels, uint32_t above, uint64_t coverage)
{
    bytes_t bytes = (bytes_t)(words_t){coverage, 0};
    halves_t covered = __builtin_convertvector(
        __builtin_shufflevector(bytes, bytes, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6, 7, 7),
        halves_t);
    halves_t alpha = covered;
    if (above < OPAQUE) {
        alpha = (halves_t){0} + (uint16_t)(above >> 24);
        scale_halves(&alpha, &covered);
    }
    halves_t color = (halves_t)((pixels_t){0} + above);
    halves_t rest = 255 - alpha;
    halves_t below;
    memcpy(&below, pixels, sizeof below);
    halves_t low[] = {color & 0xFF, below & 0xFF};
    halves_t high[] = {color >> 8, below >> 8};
    scale_halves(&low[0], &covered);
    scale_halves(&high[0], &covered);
    scale_halves(&low[1], &rest);
    scale_halves(&high[1], &rest);
    below = (high[0] + high[1]) << 8 | (low[0] + low[1]);
    memcpy(pixels, &below, sizeof below);
}
#endif

VECTORISED void row_tint_covered(uint32_t *restrict row, uint32_t above,
                                 const uint8_t *restrict coverage, size_t count)
{
    size_t at = 0;
#if defined(__SSE2__) || defined(__ARM_NEON)
    for (uint64_t eight; at + sizeof eight <= count; at += sizeof eight) {
        memcpy(&eight, coverage + at, sizeof eight);
        if (eight != 0)
            tint_eight(row + at, above, eight);
    }
#endif
    for (; at < count; at++)
        if (coverage[at] != 0)
            row[at] = pixel_blend(row[at], pixel_scale(above, coverage[at]));
}

/* pixel_blend() without the result's alpha, which saves a few steps. */
static inline uint32_t blend_colors(uint32_t below, uint32_t above)
{
    uint32_t factor = ~above >> 24;
    uint32_t even = (below & 0xFF00FF) * factor + 0x800080;
    uint32_t green = (below & 0xFF00) * factor + 0x8000;
    even += even >> 8 & 0xFF00FF;
    green += green >> 8;
    return above + (((even & 0xFF00FF00) | (green & 0xFF0000)) >> 8);
}

static inline uint32_t reduce_to_565(uint32_t pixel)
{
    return OPAQUE | (pixel & 0xF8FCF8) | (pixel >> 5 & 0x070007) | (pixel >> 6 & 0x000300);
}

/* Most of a layer is usually transparent. */
static inline bool block_is_blank(const uint32_t *pixels)
{
    uint64_t any = 0;
    for (size_t i = 0; i < BLOCK; i += 2) {
        uint64_t pair;
        memcpy(&pair, pixels + i, sizeof pair);
        any |= pair;
    }
    return any == 0;
}

VECTORISED void row_blend(uint32_t *restrict row, const uint32_t *restrict above, size_t count)
{
    for (; count >= BLOCK; count -= BLOCK, row += BLOCK, above += BLOCK)
        if (!block_is_blank(above))
            for (size_t i = 0; i < BLOCK; i++)
                row[i] = pixel_blend(row[i], above[i]);
    for (size_t i = 0; i < count; i++)
        row[i] = pixel_blend(row[i], above[i]);
}

VECTORISED void row_reduce_to_565(uint32_t *restrict out, const uint32_t *restrict in, size_t count)
{
    for (size_t i = 0; i < count; i++)
        out[i] = reduce_to_565(in[i]);
}

VECTORISED void row_blend_to_565(uint32_t *restrict out, const uint32_t *restrict below,
                                 const uint32_t *restrict above, size_t count)
{
    for (; count >= BLOCK; count -= BLOCK, out += BLOCK, below += BLOCK, above += BLOCK) {
        if (block_is_blank(above))
            for (size_t i = 0; i < BLOCK; i++)
                out[i] = reduce_to_565(below[i]);
        else
            for (size_t i = 0; i < BLOCK; i++)
                out[i] = reduce_to_565(blend_colors(below[i], above[i]));
    }
    for (size_t i = 0; i < count; i++)
        out[i] = reduce_to_565(blend_colors(below[i], above[i]));
}

VECTORISED void row_make_opaque(uint32_t *restrict out, const uint32_t *restrict in, size_t count)
{
    for (size_t i = 0; i < count; i++)
        out[i] = OPAQUE | in[i];
}

VECTORISED void row_dim(uint32_t *restrict out, const uint32_t *restrict in, uint8_t level,
                        size_t count)
{
    for (size_t i = 0; i < count; i++)
        out[i] = OPAQUE | pixel_scale(in[i], level);
}

void row_grey(uint32_t *out, const uint32_t *in, size_t count)
{
    const uint32_t darkest = 48;
    for (size_t i = 0; i < count; i++)
        out[i] = OPAQUE | (darkest + pixel_luma(in[i]) / 2) * 0x010101;
}

/* a * 256 + (b - a) * weight, for red and blue in one multiplication. A negative difference wraps
 * around, which is harmless: the arithmetic is modulo 2^32, and each channel's result fits. */
static inline uint32_t mix(uint32_t a, uint32_t b, uint32_t weight)
{
    uint32_t even = ((a & 0xFF00FF) << 8) + ((b & 0xFF00FF) - (a & 0xFF00FF)) * weight + 0x800080;
    uint32_t green = ((a & 0xFF00) << 8) + ((b & 0xFF00) - (a & 0xFF00)) * weight + 0x8000;
    return OPAQUE | ((even & 0xFF00FF00) | (green & 0xFF0000)) >> 8;
}

VECTORISED void row_mix(uint32_t *restrict out, const uint32_t *a, const uint32_t *b,
                        uint8_t weight, size_t count)
{
    for (size_t i = 0; i < count; i++)
        out[i] = mix(a[i], b[i], weight);
}

VECTORISED void row_stretch(uint32_t *restrict out, const uint32_t *restrict in,
                            const uint16_t *restrict indices, const uint8_t *restrict weights,
                            size_t count)
{
    enum { CHUNK = 256 };
    uint32_t pairs[2 * CHUNK];
    for (size_t at = 0; at < count; at += CHUNK) {
        size_t length = min_size(CHUNK, count - at);
        /* Fetching goes pixel by pixel. Apart from it, the arithmetic need not. */
        for (size_t i = 0; i < length; i++)
            memcpy(pairs + 2 * i, in + indices[at + i], 2 * sizeof *in);
        for (size_t i = 0; i < length; i++)
            out[at + i] = mix(pairs[2 * i], pairs[2 * i + 1], weights[at + i]);
    }
}

/* A panel repeats a level's high bits below it, so those come off first. That leaves room for the
 * threshold, which is in sixteenths of a step. */
static inline uint32_t dither(uint32_t level, unsigned bits, uint32_t threshold)
{
    return level - (level >> bits) + (threshold << (8 - bits) >> 4);
}

VECTORISED void row_dither(uint32_t *restrict out, const uint32_t *restrict in,
                           const struct pixel_format *format, int x, int y, size_t count)
{
    static const uint8_t bayer[4][4] = {
        {0, 8, 2, 10}, {12, 4, 14, 6}, {3, 11, 1, 9}, {15, 7, 13, 5}};
    const struct pixel_format layout = *format;
    uint32_t thresholds[BLOCK];
    for (int i = 0; i < BLOCK; i++)
        thresholds[i] = bayer[y % 4][(x + i) % 4];
    for (size_t at = 0; at < count; at += BLOCK, in += BLOCK, out += BLOCK)
        for (size_t i = 0; i < min_size(BLOCK, count - at); i++)
            out[i] = dither(in[i] >> 16 & 0xFF, layout.red.bits, thresholds[i]) << 16 |
                     dither(in[i] >> 8 & 0xFF, layout.green.bits, thresholds[i]) << 8 |
                     dither(in[i] & 0xFF, layout.blue.bits, thresholds[i]);
}

static inline uint32_t pack(struct pixel_format format, uint32_t pixel)
{
    return (pixel >> 16 & 0xFF) >> (8 - format.red.bits) << format.red.shift |
           (pixel >> 8 & 0xFF) >> (8 - format.green.bits) << format.green.shift |
           (pixel & 0xFF) >> (8 - format.blue.bits) << format.blue.shift | format.alpha_mask;
}

VECTORISED static void repack(void *restrict out, const struct pixel_format *format,
                              const uint32_t *restrict in, size_t count)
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
    } else {
        for (size_t i = 0; i < count; i++)
            ((uint32_t *)out)[i] = pack(layout, in[i]);
    }
}

void row_pack(void *restrict out, const struct pixel_format *format, const uint32_t *restrict in,
              size_t count)
{
    if (format_is_native(format))
        memcpy(out, in, count * sizeof *in);
    else
        repack(out, format, in, count);
}
