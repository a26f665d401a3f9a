#include "render/image/image.h"

#include "render/pixels.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

int image_init(struct image *image, uint32_t width, uint32_t height, struct image_crop crop,
               struct cause *cause)
{
    if ((uint64_t)width * height > (uint64_t)crop.mpixel_limit * MIB || width > IMAGE_SIDE_LIMIT ||
        height > IMAGE_SIDE_LIMIT)
        return FAIL(cause, -E2BIG,
                    "%" PRIu32 "x%" PRIu32 " is over the limit of %u Mpixel, or 65535 a side",
                    width, height, crop.mpixel_limit);
    box_t whole = box_at(0, 0, (int)width, (int)height);
    box_t kept = box_area(whole) <= crop.whole_up_to ? whole : box_intersect(whole, crop.wanted);
    *image = (struct image){
        .width = (int)width,
        .height = (int)height,
        .kept = box_is_empty(kept) ? (box_t){0} : kept,
        .pixels = calloc(box_area(kept) + 1, sizeof *image->pixels),
        .opaque = true,
    };
    return image->pixels ? 0 : FAIL_NO_MEMORY(cause);
}

void image_premultiply_row(struct image *image, int y)
{
    uint32_t *row = image_pixel(image, image->kept.x1, y);
    for (int i = 0; i < box_width(image->kept); i++) {
        if (row[i] < OPAQUE) {
            row[i] = pixel_premultiply(row[i]);
            image->opaque = false;
        }
    }
}

void image_finish(struct image *image)
{
    free(image->pixels);
    *image = (struct image){0};
}

static const struct {
    enum image_format format;
    const char *name, *extension;
    size_t offset;
    const char *signature;
} formats[] = {
    {FORMAT_PNG, "PNG", ".png", 0, "\x89PNG"},
    {FORMAT_BMP, "BMP", ".bmp", 0, "BM"},
    {FORMAT_JPEG, "JPEG", ".jpg", 0, "\xFF\xD8\xFF"},
    {FORMAT_JPEG, "JPEG", ".jpeg", 0, "\xFF\xD8\xFF"},
    {FORMAT_GIF, "GIF", ".gif", 0, "GIF8"},
    {FORMAT_WEBP, "WebP", ".webp", 8, "WEBP"},
};

enum image_format image_format_of(FILE *stream)
{
    char start[12];
    size_t length = fread(start, 1, sizeof start, stream);
    rewind(stream);
    for (size_t i = 0; i < ARRAY_LENGTH(formats); i++) {
        size_t size = strlen(formats[i].signature);
        if (formats[i].offset + size <= length &&
            memcmp(start + formats[i].offset, formats[i].signature, size) == 0)
            return formats[i].format;
    }
    return FORMAT_UNKNOWN;
}

enum image_format image_format_by_name(const char *file_name)
{
    const char *extension = strrchr(file_name, '.');
    for (size_t i = 0; extension && i < ARRAY_LENGTH(formats); i++)
        if (strcasecmp(extension, formats[i].extension) == 0)
            return formats[i].format;
    return FORMAT_UNKNOWN;
}

const char *image_format_name(enum image_format format)
{
    for (size_t i = 0; i < ARRAY_LENGTH(formats); i++)
        if (formats[i].format == format)
            return formats[i].name;
    return "file of another kind";
}
