#include "render/image/image.h"

#include <errno.h>
#include <png.h>
#include <stdlib.h>
#include <string.h>

/* A few bytes can inflate a thousandfold, so data beyond what a row can need is not followed. */
#define ROW_SLACK (64 * KIB)
#define HEADER_ALLOWANCE (32 * MIB)

struct reader {
    FILE *stream;
    size_t allowance; /* bytes that libpng may still read */
    bool out_of_memory;
    uint32_t *row;
    struct cause *cause;
};

static void on_error(png_structp png, png_const_charp message)
{
    struct reader *reader = png_get_error_ptr(png);
    cause_set(reader->cause, "cannot decode the PNG: %s", message);
    png_longjmp(png, 1);
}

static void on_warning(png_structp png, png_const_charp message)
{
    (void)png;
    (void)message;
}

static png_voidp on_allocate(png_structp png, png_alloc_size_t size)
{
    struct reader *reader = png_get_mem_ptr(png);
    void *memory = malloc(size);
    reader->out_of_memory |= !memory;
    return memory;
}

static void on_read(png_structp png, png_bytep bytes, size_t length)
{
    struct reader *reader = png_get_io_ptr(png);
    if (length > reader->allowance)
        png_error(png, "far more data than the picture needs");
    reader->allowance -= length;
    if (fread(bytes, 1, length, reader->stream) != length)
        png_error(png, "the file ends early");
}

/* Asks for 8-bit ARGB words whatever the file holds. Returns the number of passes. */
static int choose_format(png_structp png, png_infop info)
{
    png_set_expand(png);
    png_set_scale_16(png);
    png_set_gray_to_rgb(png);
    png_set_bgr(png);
    png_set_add_alpha(png, 0xFF, PNG_FILLER_AFTER);
    int passes = png_set_interlace_handling(png);
    png_read_update_info(png, info);
    return passes;
}

static void read_pass(png_structp png, struct reader *reader, struct image *image)
{
    box_t kept = image->kept;
    size_t size = (size_t)box_width(kept) * sizeof *reader->row;
    for (int y = 0; y < image->height; y++) {
        bool keep = y >= kept.y1 && y < kept.y2;
        if (keep) /* a later pass fills in around the earlier ones */
            memcpy(reader->row + kept.x1, image_pixel(image, kept.x1, y), size);
        reader->allowance = ROW_SLACK + (size_t)image->width * 16;
        png_read_row(png, (png_bytep)reader->row, NULL);
        if (keep)
            memcpy(image_pixel(image, kept.x1, y), reader->row + kept.x1, size);
    }
}

static int decode(png_structp png, png_infop info, struct reader *reader, struct image *image,
                  struct image_crop crop)
{
    png_set_read_fn(png, reader, on_read);
    png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX); /* ours give the better message */
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, NULL, -1);
    png_read_info(png, info);
    int result = image_init(image, png_get_image_width(png, info), png_get_image_height(png, info),
                            crop, reader->cause);
    if (result < 0)
        return result;
    reader->row = calloc((size_t)image->width, sizeof *reader->row);
    if (!reader->row)
        return FAIL_NO_MEMORY(reader->cause);
    for (int passes = choose_format(png, info); passes > 0; passes--)
        read_pass(png, reader, image);
    image_premultiply(image);
    return 0;
}

static int decode_guarded(png_structp png, png_infop info, struct reader *reader,
                          struct image *image, struct image_crop crop)
{
    if (setjmp(png_jmpbuf(png)))
        return reader->out_of_memory ? FAIL_NO_MEMORY(reader->cause) : -EIO;
    return decode(png, info, reader, image, crop);
}

int image_read_png(struct image *image, FILE *stream, struct image_crop crop, struct cause *cause)
{
    struct reader reader = {.stream = stream, .allowance = HEADER_ALLOWANCE, .cause = cause};
    png_structp png = png_create_read_struct_2(PNG_LIBPNG_VER_STRING, &reader, on_error, on_warning,
                                               &reader, on_allocate, NULL);
    png_infop info = png_create_info_struct(png);
    *image = (struct image){0};
    int result = info ? decode_guarded(png, info, &reader, image, crop) : FAIL_NO_MEMORY(cause);
    png_destroy_read_struct(&png, &info, NULL);
    free(reader.row);
    if (result < 0)
        image_finish(image);
    return result;
}
