#include "render/mdisplay/handlers.h"
#include "render/pixels.h"

#include <string.h>

static void draw_image(struct canvas *canvas, const struct image *image, int x, int y)
{
    struct layer *layer = canvas->layer;
    box_t corner = box_to_dense(box_at(x, y, 0, 0), layer->density);
    box_t dense =
        box_intersect(box_move(image->kept, corner.x1, corner.y1), layer_dense_bounds(layer));
    canvas_note_drawing(canvas,
                        box_is_empty(dense) ? dense : box_from_dense(dense, layer->density));
    if (box_is_empty(dense))
        return;
    size_t width = (size_t)box_width(dense);
    for (int row = dense.y1; row < dense.y2; row++) {
        uint32_t *to = layer_dense_pixel(layer, dense.x1, row);
        const uint32_t *from = image_pixel(image, dense.x1 - corner.x1, row - corner.y1);
        if (image->opaque)
            memcpy(to, from, width * sizeof *to);
        else
            row_blend(to, from, width);
    }
}

static int draw_if_loaded(struct md_renderer *renderer, int result, const struct image *image)
{
    if (result == 0) {
        draw_image(&renderer->canvas, image, renderer->image_x, renderer->image_y);
        if (image->opaque)
            md_erase_texts(renderer, renderer->canvas.ink);
        renderer->image_is_opaque = image->opaque;
        renderer->image_lacked_end_marker = image->lacks_end_marker;
    }
    if (result != -EINPROGRESS)
        image_loader_release(&renderer->images);
    return result;
}

int md_image_resume(struct md_renderer *renderer, struct cause *cause)
{
    const struct image *image = NULL;
    int result = image_loader_step(&renderer->images, &image, cause);
    return draw_if_loaded(renderer, result, image);
}

int md_image(const struct md_call *call)
{
    struct md_renderer *renderer = call->renderer;
    const struct layer *layer = renderer->canvas.layer;
    const struct image *image = NULL;
    renderer->images.strict = renderer->strict;
    renderer->image_x = call->args[0].integer;
    renderer->image_y = call->args[1].integer;
    box_t wanted = box_move(layer_bounds(layer), -renderer->image_x, -renderer->image_y);
    int result = image_loader_start(&renderer->images, call->args[2].text, wanted, layer->density,
                                    &image, call->cause);
    return draw_if_loaded(renderer, result, image);
}

int md_set_pixel(const struct md_call *call)
{
    struct canvas *canvas = &call->renderer->canvas;
    box_t row =
        box_at(call->args[0].integer, call->args[1].integer, (int)call->command->list_length, 1);
    box_t box = box_intersect(row, layer_bounds(canvas->layer));
    canvas_note_drawing(canvas, box);
    if (box_is_empty(box))
        return 0;
    for (int x = box.x1; x < box.x2; x++) {
        uint32_t pixel = pixel_premultiply(md_argb(call->args[2].pixels[x - row.x1]));
        box_t block = box_to_dense(box_at(x, box.y1, 1, 1), canvas->layer->density);
        for (int y = block.y1; y < block.y2; y++)
            row_tint(layer_dense_pixel(canvas->layer, block.x1, y), pixel,
                     (size_t)box_width(block));
    }
    return 0;
}
