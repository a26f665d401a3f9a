#include "render/image/png_write.h"

#include "render/screen_picture.h"

#include <errno.h>
#include <png.h>
#include <stdlib.h>

static void on_error(png_structp png, png_const_charp message)
{
    (void)message;
    png_longjmp(png, 1);
}

static void encode(png_structp png, png_infop info, const struct screen *screen, int density,
                   uint32_t *row)
{
    box_t dense = box_to_dense(screen_bounds(screen), density);
    png_set_IHDR(png, info, (png_uint_32)dense.x2, (png_uint_32)dense.y2, 8, PNG_COLOR_TYPE_RGB,
                 PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    /* The link waits meanwhile, so speed counts for more than size. */
    png_set_compression_level(png, 1);
    png_set_filter(png, 0, PNG_FILTER_NONE);
    png_write_info(png, info);
    png_set_bgr(png);
    png_set_filler(png, 0, PNG_FILLER_AFTER);
    for (int y = 0; y < dense.y2; y++) {
        screen_read_picture(screen, density, (box_t){0, y, dense.x2, y + 1}, row);
        png_write_row(png, (png_const_bytep)row);
    }
    png_write_end(png, info);
}

static int encode_guarded(png_structp png, png_infop info, const struct screen *screen, int density,
                          uint32_t *row, FILE *stream)
{
    if (setjmp(png_jmpbuf(png)))
        return errno ? -errno : -EIO;
    png_init_io(png, stream);
    encode(png, info, screen, density, row);
    return 0;
}

int screen_write_png(struct screen *screen, int density, FILE *stream)
{
    screen_compose(screen);
    uint32_t *row =
        calloc((size_t)box_width(box_to_dense(screen_bounds(screen), density)), sizeof *row);
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, on_error, NULL);
    png_infop info = png_create_info_struct(png);
    int result = row && info ? encode_guarded(png, info, screen, density, row, stream) : -ENOMEM;
    png_destroy_write_struct(&png, &info);
    free(row);
    return result;
}
