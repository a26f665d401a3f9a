/* Images as dots: pages, the logo and the special font. */
#include "render/misung/renderer.h"
#include "render/pixels.h"

/* As it looks on white paper. */
static bool is_dark(uint32_t premultiplied)
{
    return pixel_luma(premultiplied) + 255 - (premultiplied >> 24) < 128;
}

void ms_renderer_draw_image(struct ms_renderer *renderer, enum ms_layer layer, box_t box,
                            const struct image *image)
{
    struct dots *dots = &renderer->state.layers[layer];
    ms_renderer_fill(renderer, layer, box, false);
    box = box_intersect(box_intersect(box, dots_bounds(dots)), image->kept);
    for (int y = box.y1; y < box.y2; y++)
        for (int x = box.x1; x < box.x2; x++)
            dots_row(dots, y)[x] |= is_dark(*image_pixel(image, x, y));
}

void ms_renderer_use_special(struct ms_renderer *renderer, const struct image *image,
                             int first_code)
{
    const int side = MS_CELL_HEIGHT;
    int columns = image->kept.x2 / side;
    int count = min_int(columns * (image->kept.y2 / side), MS_SPECIAL_COUNT - first_code);
    for (int i = 0; i < count; i++) {
        struct ms_glyph *glyph = &renderer->glyphs.special[first_code + i];
        *glyph = (struct ms_glyph){.width = side};
        for (int y = 0; y < side; y++)
            for (int x = 0; x < side; x++)
                if (is_dark(*image_pixel(image, i % columns * side + x, i / columns * side + y)))
                    glyph->rows[y] |= 0x8000 >> x;
    }
}
