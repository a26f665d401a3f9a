#include "client/ctl/picture.h"

#include "base/replace_file.h"

#include <errno.h>
#include <png.h>
#include <stdlib.h>

#define SIDE_LIMIT 16384 /* the largest screen, at the highest density */

static int finish_reading(struct picture *picture, png_image *image, struct cause *cause)
{
    if (image->width > SIDE_LIMIT || image->height > SIDE_LIMIT)
        return FAIL(cause, -E2BIG, "it is over %d pixels a side", SIDE_LIMIT);
    struct pixel *pixels = calloc((size_t)image->width * image->height, sizeof *pixels);
    if (!pixels)
        return FAIL_NO_MEMORY(cause);
    image->format = PNG_FORMAT_RGBA;
    image->flags |= PNG_IMAGE_FLAG_16BIT_sRGB; /* or libpng takes 16 bits for linear light */
    if (!png_image_finish_read(image, NULL, pixels, 0, NULL)) {
        free(pixels);
        return FAIL(cause, -EIO, "%s", image->message);
    }
    *picture = (struct picture){(int)image->width, (int)image->height, pixels};
    return 0;
}

int picture_read(struct picture *picture, FILE *stream, struct cause *cause)
{
    png_image image = {.version = PNG_IMAGE_VERSION};
    int result = png_image_begin_read_from_stdio(&image, stream)
                     ? finish_reading(picture, &image, cause)
                     : FAIL(cause, -EIO, "%s", image.message);
    png_image_free(&image);
    return result;
}

int picture_decode(struct picture *picture, const void *bytes, size_t length, struct cause *cause)
{
    png_image image = {.version = PNG_IMAGE_VERSION};
    int result = png_image_begin_read_from_memory(&image, bytes, length)
                     ? finish_reading(picture, &image, cause)
                     : FAIL(cause, -EIO, "%s", image.message);
    png_image_free(&image);
    return result;
}

static int write_png(void *context, FILE *stream)
{
    const struct picture *picture = context;
    png_image image = {.version = PNG_IMAGE_VERSION,
                       .width = (png_uint_32)picture->width,
                       .height = (png_uint_32)picture->height,
                       .format = PNG_FORMAT_RGBA};
    return png_image_write_to_stdio(&image, stream, false, picture->pixels, 0, NULL) ? 0 : -EIO;
}

int picture_write(const struct picture *picture, const char *path, struct cause *cause)
{
    struct picture copy = *picture;
    return replace_file(path, 0, write_png, &copy, cause);
}
