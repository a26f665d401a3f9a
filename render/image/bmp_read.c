/* Windows and OS/2 bitmaps: 1 to 32 bits, palettes, bit fields, run lengths, either row order. */
#include "render/image/image.h"
#include "render/pixels.h"

#include <errno.h>
#include <stdlib.h>

#define FILE_HEADER_SIZE 14
#define CORE_HEADER_SIZE 12
#define INFO_HEADER_SIZE 40
#define BAD(cause, why) FAIL(cause, -EIO, "cannot decode the BMP: %s", why)

enum { UNCOMPRESSED = 0, RLE8 = 1, RLE4 = 2, BIT_FIELDS = 3, ALPHA_BIT_FIELDS = 6 };
enum { RED, GREEN, BLUE, ALPHA, CHANNEL_COUNT };

struct bmp {
    FILE *stream;
    struct image *image;
    uint32_t width, height, depth, compression;
    uint32_t pixel_offset, palette_offset, palette_count, palette_entry_size;
    bool top_down;
    uint32_t masks[CHANNEL_COUNT];
    uint32_t palette[256];
};

static uint32_t little_endian(const uint8_t *bytes, size_t count)
{
    uint32_t value = 0;
    while (count-- > 0)
        value = value << 8 | bytes[count];
    return value;
}

static void read_masks(struct bmp *bmp, const uint8_t *header, uint32_t size)
{
    bool given = bmp->compression == BIT_FIELDS || bmp->compression == ALPHA_BIT_FIELDS;
    bool has_alpha = bmp->compression == ALPHA_BIT_FIELDS || size >= INFO_HEADER_SIZE + 16;
    unsigned bits = bmp->depth == 16 ? 5 : 8;
    for (size_t i = RED; i <= BLUE; i++)
        bmp->masks[i] = given ? little_endian(header + INFO_HEADER_SIZE + 4 * i, 4)
                              : ((1U << bits) - 1) << (BLUE - i) * bits;
    bmp->masks[ALPHA] = given && has_alpha ? little_endian(header + INFO_HEADER_SIZE + 12, 4) : 0;
}

static bool is_known_format(const struct bmp *bmp)
{
    uint32_t depth = bmp->depth;
    switch (bmp->compression) {
    case UNCOMPRESSED:
        return depth == 1 || depth == 2 || depth == 4 || depth == 8 || depth == 16 || depth == 24 ||
               depth == 32;
    case RLE8:
    case RLE4:
        return depth == (bmp->compression == RLE8 ? 8 : 4);
    case BIT_FIELDS:
    case ALPHA_BIT_FIELDS:
        return depth == 16 || depth == 24 || depth == 32;
    default:
        return false;
    }
}

static int read_header(struct bmp *bmp, struct cause *cause)
{
    uint8_t start[FILE_HEADER_SIZE + INFO_HEADER_SIZE + 16] = {0};
    const uint8_t *header = start + FILE_HEADER_SIZE;
    size_t length = fread(start, 1, sizeof start, bmp->stream);
    uint32_t size = little_endian(header, 4);
    if (start[0] != 'B' || start[1] != 'M')
        return BAD(cause, "it does not start with BM");
    if (length < FILE_HEADER_SIZE + CORE_HEADER_SIZE)
        return BAD(cause, "the file ends early");
    if (size != CORE_HEADER_SIZE && (size < INFO_HEADER_SIZE || size > 256))
        return BAD(cause, "its header is of an unknown kind");
    bool is_core = size == CORE_HEADER_SIZE;
    size_t side_size = is_core ? 2 : 4;
    uint32_t height = little_endian(header + 4 + side_size, side_size);
    bmp->width = little_endian(header + 4, side_size);
    bmp->top_down = height > INT32_MAX;
    bmp->height = bmp->top_down ? ~height + 1 : height;
    bmp->depth = little_endian(header + 6 + 2 * side_size, 2);
    bmp->compression = is_core ? UNCOMPRESSED : little_endian(header + 16, 4);
    bmp->pixel_offset = little_endian(start + 10, 4);
    bmp->palette_offset = FILE_HEADER_SIZE + size;
    bmp->palette_count = is_core ? 0 : little_endian(header + 32, 4);
    bmp->palette_entry_size = is_core ? 3 : 4;
    read_masks(bmp, header, size);
    if (bmp->width == 0 || bmp->height == 0)
        return BAD(cause, "it has no pixels");
    if (bmp->pixel_offset < bmp->palette_offset || bmp->pixel_offset > INT32_MAX)
        return BAD(cause, "its pixels are not where they can be");
    return is_known_format(bmp) ? 0 : BAD(cause, "its depth or compression is unknown");
}

static int read_palette(struct bmp *bmp, struct cause *cause)
{
    size_t count = bmp->depth <= 8 ? 1U << bmp->depth : 0;
    if (bmp->palette_count > 0)
        count = min_size(count, bmp->palette_count);
    count = min_size(count, (bmp->pixel_offset - bmp->palette_offset) / bmp->palette_entry_size);
    if (count == 0 && bmp->depth <= 8)
        return BAD(cause, "it has no palette");
    fseek(bmp->stream, (long)bmp->palette_offset, SEEK_SET);
    for (size_t i = 0; i < ARRAY_LENGTH(bmp->palette); i++) {
        uint8_t entry[4] = {0};
        if (i < count && fread(entry, bmp->palette_entry_size, 1, bmp->stream) != 1)
            return BAD(cause, "the file ends early");
        bmp->palette[i] = OPAQUE | little_endian(entry, 3);
    }
    return 0;
}

/* Row 0 is the first in the file. */
static int row_to_y(const struct bmp *bmp, uint32_t row)
{
    return (int)(bmp->top_down ? row : bmp->height - 1 - row);
}

static uint32_t channel(uint32_t value, uint32_t mask, uint32_t otherwise)
{
    return mask ? (uint32_t)((uint64_t)(value & mask) * 255 / mask) : otherwise;
}

static uint32_t pixel_in_row(const struct bmp *bmp, const uint8_t *row, int x)
{
    size_t bit = (size_t)x * bmp->depth;
    if (bmp->depth <= 8)
        return bmp->palette[row[bit / 8] >> (8 - bmp->depth - bit % 8) & ((1U << bmp->depth) - 1)];
    uint32_t value = little_endian(row + bit / 8, bmp->depth / 8);
    return channel(value, bmp->masks[ALPHA], 255) << 24 | channel(value, bmp->masks[RED], 0) << 16 |
           channel(value, bmp->masks[GREEN], 0) << 8 | channel(value, bmp->masks[BLUE], 0);
}

static int read_rows(struct bmp *bmp, struct cause *cause)
{
    box_t kept = bmp->image->kept;
    size_t used = ((size_t)bmp->width * bmp->depth + 7) / 8;
    size_t stride = (used + 3) / 4 * 4;
    uint8_t *bytes = malloc(stride);
    int result = bytes ? 0 : FAIL_NO_MEMORY(cause);
    for (uint32_t row = 0; result == 0 && row < bmp->height; row++) {
        int y = row_to_y(bmp, row);
        if (fread(bytes, 1, stride, bmp->stream) < used)
            result = BAD(cause, "the file ends early");
        else if (y >= kept.y1 && y < kept.y2)
            for (int x = kept.x1; x < kept.x2; x++)
                *image_pixel(bmp->image, x, y) = pixel_in_row(bmp, bytes, x);
    }
    free(bytes);
    return result;
}

/* A run repeats one byte, which `repeated` then holds; a literal is -1 and reads its own. */
static void put_run(struct bmp *bmp, uint32_t x, uint32_t row, uint32_t count, int repeated)
{
    uint32_t per_byte = 8 / bmp->depth;
    uint8_t byte = (uint8_t)repeated;
    for (uint32_t i = 0; i < count; i++) {
        box_t pixel = box_at((int)(x + i), row_to_y(bmp, row), 1, 1);
        if (repeated < 0 && i % per_byte == 0)
            byte = (uint8_t)getc(bmp->stream);
        if (box_contains(bmp->image->kept, pixel))
            *image_pixel(bmp->image, pixel.x1, pixel.y1) =
                pixel_in_row(bmp, &byte, (int)(i % per_byte));
    }
    if (repeated < 0 && (count + per_byte - 1) / per_byte % 2)
        getc(bmp->stream);
}

static int read_runs(struct bmp *bmp, struct cause *cause)
{
    enum { END_OF_ROW, END_OF_PICTURE, JUMP };
    for (uint32_t x = 0, row = 0; row < bmp->height;) {
        int count = getc(bmp->stream);
        int code = getc(bmp->stream);
        uint8_t jump[2];
        if (code == EOF)
            return BAD(cause, "the file ends early");
        if (count > 0 || code > JUMP) {
            /* Some writers run on into the row's padding. */
            if (x > bmp->width + 8)
                return BAD(cause, "a run goes past the end of its row");
            put_run(bmp, x, row, (uint32_t)(count ? count : code), count ? code : -1);
            x += (uint32_t)(count ? count : code);
        } else if (code == END_OF_PICTURE) {
            break;
        } else if (code == END_OF_ROW) {
            x = 0;
            row++;
        } else if (fread(jump, 2, 1, bmp->stream) == 1 && (jump[0] || jump[1]) && x < bmp->width) {
            x += jump[0];
            row += jump[1];
        } else {
            return BAD(cause, "a jump leads nowhere");
        }
    }
    return 0;
}

/* Some programs declare an alpha channel and leave it zero. */
static void ignore_empty_alpha(struct image *image)
{
    size_t count = box_area(image->kept);
    for (size_t i = 0; i < count; i++)
        if (image->pixels[i] >> 24)
            return;
    for (size_t i = 0; i < count; i++)
        image->pixels[i] |= OPAQUE;
}

int image_read_bmp(struct image *image, FILE *stream, struct image_crop crop, struct cause *cause)
{
    struct bmp bmp = {.stream = stream, .image = image};
    *image = (struct image){0};
    int result = read_header(&bmp, cause);
    if (result == 0)
        result = read_palette(&bmp, cause);
    if (result == 0)
        result = image_init(image, bmp.width, bmp.height, crop, cause);
    if (result == 0) {
        bool has_runs = bmp.compression == RLE8 || bmp.compression == RLE4;
        fseek(stream, (long)bmp.pixel_offset, SEEK_SET);
        result = has_runs ? read_runs(&bmp, cause) : read_rows(&bmp, cause);
    }
    if (result < 0) {
        image_finish(image);
        return result;
    }
    if (bmp.masks[ALPHA])
        ignore_empty_alpha(image);
    for (int y = image->kept.y1; y < image->kept.y2; y++)
        image_premultiply_row(image, y);
    return 0;
}
