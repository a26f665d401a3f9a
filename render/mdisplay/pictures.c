#include "render/mdisplay/handlers.h"
#include "render/pixels.h"

#include <string.h>
#include <unistd.h>

#define MPIXEL_LIMIT 16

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

void md_image_load_finish(struct md_image_load *load)
{
    png_reader_destroy(load->reader);
    if (load->stream)
        fclose(load->stream);
    load->reader = NULL;
    load->stream = NULL;
}

int md_image_resume(struct md_renderer *renderer, struct cause *cause)
{
    struct md_image_load *load = &renderer->load;
    struct image image;
    int result =
        load->reader ? png_reader_step(load->reader, &image, cause) : FAIL_NO_MEMORY(cause);
    if (result == -EINPROGRESS)
        return result;
    md_image_load_finish(load);
    if (result != 0) {
        cause_prefix(cause, "%s", load->name.text);
        return result;
    }
    draw_image(&renderer->canvas, &image, load->x, load->y);
    image_cache_add(&renderer->images, &load->file, &image);
    return 0;
}

int md_image(const struct md_call *call)
{
    struct md_renderer *renderer = call->renderer;
    struct md_image_load *load = &renderer->load;
    *load = (struct md_image_load){.x = call->args[0].integer,
                                   .y = call->args[1].integer,
                                   .name = excerpt_string(call->args[2].text)};
    int result =
        renderer->files.open(renderer->files.context, call->args[2].text, &load->file, call->cause);
    if (result < 0) {
        cause_prefix(call->cause, "%s", load->name.text);
        return result;
    }
    box_t wanted = box_move(layer_bounds(renderer->canvas.layer), -load->x, -load->y);
    const struct image *known = image_cache_find(&renderer->images, &load->file, wanted);
    if (known) {
        close(load->file.fd);
        draw_image(&renderer->canvas, known, load->x, load->y);
        return 0;
    }
    struct image_crop crop = {wanted, renderer->images.pixel_limit, MPIXEL_LIMIT};
    load->stream = fdopen(load->file.fd, "rb");
    if (load->stream)
        load->reader = png_reader_create(load->stream, crop);
    else
        close(load->file.fd);
    return md_image_resume(renderer, call->cause);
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
        uint32_t *below = layer_pixel(canvas->layer, x, box.y1);
        *below = pixel_blend(*below, pixel);
    }
    screen_note_drawing(canvas->screen, canvas->layer, box);
    return 0;
}
