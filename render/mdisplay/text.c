#include "render/mdisplay/handlers.h"

int md_set_text(const struct md_call *call, struct text_run run, struct mask *mask)
{
    struct md_renderer *renderer = call->renderer;
    const struct layer *layer = renderer->canvas.layer;
    run.size = renderer->state.font_size;
    return typesetter_set(&renderer->typesetter, &run, layer_bounds(layer), layer->density, mask,
                          call->cause);
}

int md_fill_text(const struct md_call *call)
{
    struct md_renderer *renderer = call->renderer;
    struct text_run run = {
        .text = call->args[2].text,
        .origin = md_point(call, 0),
        .degrees = call->command->count > 3 ? call->args[3].real : 0,
    };
    struct mask mask;
    int result = md_set_text(call, run, &mask);
    return result < 0
               ? result
               : canvas_draw_mask(&renderer->canvas, &mask, &renderer->state.paint, call->cause);
}

int md_font_size(const struct md_call *call)
{
    double size = call->args[0].real;
    if (size <= 0 || size > MD_FONT_SIZE_LIMIT)
        return FAIL(call->cause, -EINVAL, "the size must be above 0 and at most 2048, not %g",
                    size);
    call->renderer->state.font_size = size;
    return 0;
}

static int open_font(struct md_renderer *renderer, const char *name, bool in_memory,
                     struct cause *cause)
{
    struct card_file file;
    int result = renderer->files.open(renderer->files.context, name, &file, cause);
    if (result == 0)
        result = font_set_load(&renderer->typesetter.fonts, &file, in_memory, cause);
    if (result < 0)
        cause_prefix(cause, "%s", excerpt_string(name).text);
    return result;
}

int md_load_font(const struct md_call *call)
{
    struct md_state *state = &call->renderer->state;
    bool in_memory = call->command->count > 1 && call->args[1].integer != 0;
    int result = open_font(call->renderer, call->args[0].text, in_memory, call->cause);
    if (result < 0)
        return result;
    snprintf(state->font_name, sizeof state->font_name, "%s", call->args[0].text);
    state->font_in_memory = in_memory;
    return 0;
}

int md_unload_font(const struct md_call *call)
{
    call->renderer->state.font_name[0] = '\0';
    font_set_unload(&call->renderer->typesetter.fonts);
    return 0;
}

int md_renderer_reopen_font(struct md_renderer *renderer, struct cause *cause)
{
    const struct md_state *state = &renderer->state;
    font_set_unload(&renderer->typesetter.fonts);
    return *state->font_name ? open_font(renderer, state->font_name, state->font_in_memory, cause)
                             : 0;
}
