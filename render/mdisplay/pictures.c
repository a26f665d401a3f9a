#include "render/mdisplay/handlers.h"
#include "render/pixels.h"

#include <string.h>

static void draw_image(struct canvas *canvas, const struct image *image, int x, int y)
{
    box_t box = box_intersect(box_move(image->kept, x, y), layer_bounds(canvas->layer));
    if (box_is_empty(box))
        return;
    size_t width = (size_t)box_width(box);
    for (int row = box.y1; row < box.y2; row++) {
        uint32_t *to = layer_pixel(canvas->layer, box.x1, row);
        const uint32_t *from = image_pixel(image, box.x1 - x, row - y);
        if (image->opaque)
            memcpy(to, from, width * sizeof *to);
        else
            row_blend(to, from, width);
    }
    screen_note_drawing(canvas->screen, canvas->layer, box);
}

int md_image(const struct md_call *call)
{
    struct md_renderer *renderer = call->renderer;
    int x = call->args[0].integer;
    int y = call->args[1].integer;
    box_t wanted = box_move(layer_bounds(renderer->canvas.layer), -x, -y);
    struct card_file file;
    const struct image *image;
    int result = md_open_file(call, call->args[2].text, &file);
    if (result == 0)
        result = image_cache_load(&renderer->images, &file, wanted, &image, call->cause);
    if (result != 0) {
        cause_prefix(call->cause, "%s", excerpt_string(call->args[2].text).text);
        return result;
    }
    draw_image(&renderer->canvas, image, x, y);
    image_cache_trim(&renderer->images);
    return 0;
}

int md_set_pixel(const struct md_call *call)
{
    struct canvas *canvas = &call->renderer->canvas;
    box_t row =
        box_at(call->args[0].integer, call->args[1].integer, (int)call->command->pixel_count, 1);
    box_t box = box_intersect(row, layer_bounds(canvas->layer));
    if (box_is_empty(box))
        return 0;
    for (int x = box.x1; x < box.x2; x++) {
        uint32_t pixel = pixel_premultiply(md_argb(call->args[2].pixels[x - row.x1]));
        row_blend(layer_pixel(canvas->layer, x, box.y1), &pixel, 1);
    }
    screen_note_drawing(canvas->screen, canvas->layer, box);
    return 0;
}
