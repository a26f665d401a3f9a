/* Commands that the host has not confirmed. Each draws as usual, but on a sheet of its own, which
 * then goes onto the active layer in the look of render/unconfirmed.h. */
#include "render/unconfirmed.h"
#include "protocol/effect.h"
#include "render/mdisplay/handlers.h"
#include "render/pixels.h"

#define PLATE_OPACITY 0.8
#define PLATE_MARGIN 0.08 /* ems */

struct paint md_unconfirmed_ink(const struct paint *paint)
{
    uint32_t color = paint->color;
    if (paint->kind != PAINT_SOLID && paint->end_color >> 24 > color >> 24)
        color = paint->end_color;
    return paint_solid((color & OPAQUE) | (color & 0x808080 ? 0xFFFFFF : 0));
}

/* Red on green is one grey. So a text is black or white, on a plate of the other. The plate also
 * gives the hatching room, which thin strokes do not. */
int md_paint_unconfirmed_text(const struct md_call *call, struct mask *mask)
{
    struct canvas *canvas = &call->renderer->canvas;
    struct paint ink = md_unconfirmed_ink(&call->renderer->state.paint);
    uint32_t plate_alpha = (uint32_t)((ink.color >> 24) * PLATE_OPACITY) << 24;
    struct paint plate = paint_solid(plate_alpha | (~ink.color & 0xFFFFFF));

    double margin = ceil(PLATE_MARGIN * call->renderer->state.font_size);
    box_t box = box_from_dense(mask->box, canvas->layer->density);
    box = bounds_to_box(bounds_grow(bounds_of_box(box), margin), md_text_clip(call));
    path_rectangle(md_new_shape(call), bounds_of_box(box), (struct corner_radii){0});
    int result = md_draw_shape(call, NULL, &plate);
    if (result == 0)
        result = canvas_draw_mask(canvas, mask, &ink, call->cause);
    mask_finish(mask);
    return result;
}

void md_end_unconfirmed(struct md_renderer *renderer)
{
    struct canvas *canvas = &renderer->canvas;
    unconfirmed_blend(canvas->screen, renderer->set_aside, canvas->layer);
    layer_destroy(canvas->layer);
    canvas->layer = renderer->set_aside;
    renderer->set_aside = NULL;
}

static int draw(struct md_renderer *renderer, const struct md_command *command, struct cause *cause)
{
    struct canvas *canvas = &renderer->canvas;
    struct layer *sheet =
        layer_create(UINT8_MAX, layer_bounds(canvas->layer), canvas->layer->density);
    if (!sheet)
        return FAIL_NO_MEMORY(cause);
    sheet->visible = false; /* so drawing on it is no damage to the screen */
    renderer->set_aside = canvas->layer;
    canvas->layer = sheet;
    int result = md_renderer_run(renderer, command, cause);
    if (result != -EINPROGRESS)
        md_end_unconfirmed(renderer);
    return result;
}

/* Marking twice would fade a layer twice. */
static void mark_layer(struct md_renderer *renderer, struct layer *layer)
{
    if (layer->has_plain_ink)
        unconfirmed_mark(renderer->canvas.screen, layer, layer->inked);
    layer->has_plain_ink = false;
    text_record_mark_unconfirmed(&renderer->texts, layer, layer_bounds(layer));
}

static void mark_scrolled(struct md_renderer *renderer, const struct md_command *command)
{
    struct canvas *canvas = &renderer->canvas;
    unconfirmed_scroll(canvas->screen, canvas->layer, md_box(command), command->args[4].integer,
                       command->args[5].integer);
    text_record_mark_unconfirmed(&renderer->texts, canvas->layer, md_box(command));
}

int md_renderer_run_unconfirmed(struct md_renderer *renderer, const struct md_command *command,
                                struct cause *cause)
{
    struct canvas *canvas = &renderer->canvas;
    uint8_t opcode = command->spec->opcode;
    bool changes_layer = opcode == MD_OP_SCROLL || opcode == MD_OP_MOVE_LAYER ||
                         opcode == MD_OP_ENABLE_LAYER || opcode == MD_OP_DISABLE_LAYER;
    if (command->spec->effects & DRAWS && !changes_layer)
        return draw(renderer, command, cause);
    struct marked_boxes marked = canvas->layer->marked;
    int result = md_renderer_run(renderer, command, cause);
    if (result != 0)
        return result;
    if (opcode == MD_OP_CLEAR || opcode == MD_OP_SCROLL) /* nothing that they leave looks live */
        canvas->layer->marked = marked;
    if (opcode == MD_OP_SCROLL)
        mark_scrolled(renderer, command);
    else if (opcode == MD_OP_CLEAR)
        unconfirmed_clear(canvas->screen, canvas->layer,
                          command->count > 0 ? md_box(command) : layer_bounds(canvas->layer));
    else if (opcode == MD_OP_MOVE_LAYER)
        mark_layer(renderer, canvas->layer);
    else if (opcode == MD_OP_ENABLE_LAYER)
        mark_layer(renderer, screen_find_layer(canvas->screen, (uint8_t)command->args[0].integer));
    return 0;
}

void md_renderer_mark_all_unconfirmed(struct md_renderer *renderer)
{
    struct screen *screen = renderer->canvas.screen;
    unconfirmed_mark(screen, screen->layers[0], screen_bounds(screen));
    screen->layers[0]->has_plain_ink = false;
    text_record_mark_unconfirmed(&renderer->texts, screen->layers[0], screen_bounds(screen));
    for (size_t i = 1; i < screen->layer_count; i++)
        mark_layer(renderer, screen->layers[i]);
}
