#include "render/mdisplay/handlers.h"
#include "render/screen_density.h"

#include <inttypes.h>

#define MODULE_LAYER_LIMIT 15
#define MODULE_MEMORY (4 * MIB)
#define MODULE_BYTES_A_PIXEL 2

static struct screen *screen_of(const struct md_call *call)
{
    return call->renderer->canvas.screen;
}

static struct layer *named_layer(const struct md_call *call)
{
    struct layer *layer = screen_find_layer(screen_of(call), (uint8_t)call->args[0].integer);
    if (!layer)
        cause_set(call->cause, "there is no layer %d", (int)call->args[0].integer);
    return layer;
}

int md_check_memory(const struct md_renderer *renderer, uint64_t layer_pixels, uint64_t font_bytes,
                    struct cause *cause)
{
    uint64_t background = box_area(screen_bounds(renderer->canvas.screen));
    uint64_t layer_bytes = (background + layer_pixels) * MODULE_BYTES_A_PIXEL;
    if (!renderer->strict || layer_bytes + font_bytes <= MODULE_MEMORY)
        return 0;
    return FAIL(cause, -E2BIG,
                "the module has only 4 MB of memory, and the layers would take %" PRIu64
                " bytes and the font %" PRIu64 "; use smaller layers%s",
                layer_bytes, font_bytes,
                font_bytes > 0 ? ", leave the font on the card, or make it smaller with "
                                 "mdisplayctl subset-font"
                               : "");
}

static int check_room(const struct md_call *call, box_t place, const struct layer *replaced)
{
    const struct screen *screen = screen_of(call);
    uint64_t pixels = screen_layer_pixels(screen) + box_area(place);
    if (replaced)
        pixels -= box_area(layer_bounds(replaced));
    if (pixels > SCREEN_PIXEL_LIMIT)
        return FAIL(call->cause, -E2BIG, "the layers would be over the limit of 64 MiB");
    if (box_width(place) > LAYER_SIDE_LIMIT || box_height(place) > LAYER_SIDE_LIMIT)
        return FAIL(call->cause, -E2BIG, "a side is over the limit of 32767 pixels");
    if (call->renderer->strict && !replaced && screen->layer_count > MODULE_LAYER_LIMIT)
        return FAIL(call->cause, -E2BIG, "the module's limit is 15 layers");
    if (call->renderer->strict && pixels >= 2 * (uint64_t)box_area(screen_bounds(screen)))
        return FAIL(call->cause, -E2BIG, "the module's limit is less area than two screens");
    return md_check_memory(call->renderer, pixels, md_font_bytes_in_memory(call->renderer),
                           call->cause);
}

/* The host cannot know of the density, so that gives way before a layer is refused. */
static int add_layer(struct screen *screen, uint8_t id, box_t place, struct layer *replaced)
{
    screen_make_room(screen, place, replaced);
    while (!(replaced ? screen_replace_layer(screen, replaced, place)
                      : screen_add_layer(screen, id, place))) {
        if (screen->density == 1)
            return -ENOMEM;
        screen_set_density(screen, screen->density - 1);
    }
    return 0;
}

int md_create_layer(const struct md_call *call)
{
    struct canvas *canvas = &call->renderer->canvas;
    struct screen *screen = canvas->screen;
    uint8_t id = (uint8_t)call->args[4].integer;
    box_t place = md_box(call->command);
    struct layer *old = screen_find_layer(screen, id);
    if (old && !old->is_provisional)
        return FAIL(call->cause, -EINVAL, "layer %u exists already", id);
    if (box_is_empty(place))
        return FAIL(call->cause, -EINVAL, "the width or height is zero");
    int result = check_room(call, place, old);
    if (result < 0)
        return result;
    bool was_active = canvas->layer == old;
    if (add_layer(screen, id, place, old) < 0)
        return FAIL_NO_MEMORY(call->cause);
    text_record_forget_layer(&call->renderer->texts, id);
    if (was_active)
        canvas->layer = screen->layers[0];
    return 0;
}

int md_destroy_layer(const struct md_call *call)
{
    struct canvas *canvas = &call->renderer->canvas;
    struct layer *layer = named_layer(call);
    if (!layer)
        return -EINVAL;
    if (layer->id == 0)
        return FAIL(call->cause, -EINVAL, "layer 0, the background, cannot be destroyed");
    if (canvas->layer == layer)
        canvas->layer = canvas->screen->layers[0];
    text_record_forget_layer(&call->renderer->texts, layer->id);
    screen_remove_layer(canvas->screen, layer);
    return 0;
}

int md_select_layer(const struct md_call *call)
{
    struct layer *layer = named_layer(call);
    if (!layer)
        return -EINVAL;
    call->renderer->canvas.layer = layer;
    return 0;
}

int md_move_layer(const struct md_call *call)
{
    struct layer *layer = call->renderer->canvas.layer;
    if (layer->id == 0)
        return FAIL(call->cause, -EINVAL, "layer 0, the background, is active and cannot move");
    screen_move_layer(screen_of(call), layer, call->args[0].integer, call->args[1].integer);
    return 0;
}

int md_show_layer(const struct md_call *call)
{
    struct layer *layer = named_layer(call);
    if (!layer)
        return -EINVAL;
    screen_show_layer(screen_of(call), layer, md_opcode_of(call) == MD_OP_ENABLE_LAYER);
    return 0;
}

int md_clear(const struct md_call *call)
{
    struct layer *layer = call->renderer->canvas.layer;
    box_t box = call->command->count > 0 ? md_box(call->command) : layer_bounds(layer);
    screen_clear_layer(screen_of(call), layer, box);
    md_erase_texts(call->renderer, box);
    layer_forget_marks(layer, box);
    return 0;
}

int md_scroll(const struct md_call *call)
{
    struct canvas *canvas = &call->renderer->canvas;
    box_t box = canvas->ink = box_intersect(md_box(call->command), layer_bounds(canvas->layer));
    canvas->has_drawn_outside = box_is_empty(box) && !box_is_empty(md_box(call->command));
    screen_scroll_layer(canvas->screen, canvas->layer, box, call->args[4].integer,
                        call->args[5].integer);
    layer_forget_marks(canvas->layer, box);
    text_record_scroll(&call->renderer->texts, canvas->layer, box, call->args[4].integer,
                       call->args[5].integer);
    return 0;
}

int md_flush(const struct md_call *call)
{
    struct screen *screen = screen_of(call);
    struct text_record *texts = &call->renderer->texts;
    bool freezes = md_opcode_of(call) == MD_OP_DISABLE_FLUSH;
    /* The layers move on behind the frozen picture, so its texts cannot be judged later. */
    if (!freezes)
        text_list_clear(&texts->frozen);
    else if (!screen->frozen && call->renderer->lists_texts)
        text_record_list(texts, screen, &texts->frozen);
    screen_freeze(screen, freezes);
    return 0;
}

int md_backlight(const struct md_call *call)
{
    screen_of(call)->backlight = (uint8_t)call->args[0].integer;
    return 0;
}
