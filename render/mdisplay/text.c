#include "render/mdisplay/handlers.h"

#define FONT_SIZE_LIMIT 2048

int md_fill_text(const struct md_call *call)
{
    struct md_renderer *renderer = call->renderer;
    struct text_run run = {
        .text = call->args[2].text,
        .origin = md_point(call, 0),
        .size = renderer->font_size,
        .degrees = call->command->count > 3 ? call->args[3].real : 0,
    };
    struct mask mask;
    int result = typesetter_set(&renderer->typesetter, &run, layer_bounds(renderer->canvas.layer),
                                &mask, call->cause);
    return result < 0 ? result
                      : canvas_draw_mask(&renderer->canvas, &mask, &renderer->paint, call->cause);
}

int md_font_size(const struct md_call *call)
{
    double size = call->args[0].real;
    if (size <= 0 || size > FONT_SIZE_LIMIT)
        return FAIL(call->cause, -EINVAL, "the size must be above 0 and at most 2048, not %g",
                    size);
    call->renderer->font_size = size;
    return 0;
}

int md_load_font(const struct md_call *call)
{
    bool in_memory = call->command->count > 1 && call->args[1].integer != 0;
    struct card_file file;
    int result = md_open_file(call, call->args[0].text, &file);
    if (result == 0)
        result = font_set_load(&call->renderer->typesetter.fonts, &file, in_memory, call->cause);
    if (result < 0)
        cause_prefix(call->cause, "%s", excerpt_string(call->args[0].text).text);
    return result;
}

int md_unload_font(const struct md_call *call)
{
    font_set_unload(&call->renderer->typesetter.fonts);
    return 0;
}
