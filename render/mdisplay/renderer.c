#include "render/mdisplay/handlers.h"
#include "render/screen_archive.h"
#include "render/screen_density.h"

#include <stdlib.h>

#define IMAGE_SCREENS 4 /* how many screens' worth of decoded pictures are kept */

/* Room for a gradient over the whole screen and the shapes on it. The limit is for high densities,
 * since shapes that never come again fill whatever there is. */
#define STAMP_BYTES_A_PIXEL 5
#define STAMP_BYTE_LIMIT (12 * MIB)

static int ping(const struct md_call *call)
{
    (void)call;
    return 0;
}

static md_handler *const handlers[MD_OPCODE_END] = {
    [MD_OP_ARC_TO] = md_extend_path,
    [MD_OP_BACKLIGHT] = md_backlight,
    [MD_OP_BEVEL_BUTTON] = md_button,
    [MD_OP_BUTTON] = md_button,
    [MD_OP_CLEAR] = md_clear,
    [MD_OP_CLEAR_PATH] = md_clear_path,
    [MD_OP_CLOSE_PATH] = md_extend_path,
    [MD_OP_COLOR] = md_color,
    [MD_OP_CREATE_LAYER] = md_create_layer,
    [MD_OP_CURVE_TO] = md_extend_path,
    [MD_OP_DESTROY_LAYER] = md_destroy_layer,
    [MD_OP_DISABLE_FLUSH] = md_flush,
    [MD_OP_DISABLE_LAYER] = md_show_layer,
    [MD_OP_DISABLE_SHAPING] = md_shaping,
    [MD_OP_DRAW_ARC] = md_draw_arc,
    [MD_OP_DRAW_CIRCLE] = md_ellipse,
    [MD_OP_DRAW_CURVE] = md_draw_curve,
    [MD_OP_DRAW_ELLIPSE] = md_ellipse,
    [MD_OP_DRAW_LINE] = md_draw_line,
    [MD_OP_DRAW_PATH] = md_paint_path,
    [MD_OP_DRAW_RECTANGLE] = md_rectangle,
    [MD_OP_DRAW_TREND] = md_draw_trend,
    [MD_OP_ENABLE_FLUSH] = md_flush,
    [MD_OP_ENABLE_LAYER] = md_show_layer,
    [MD_OP_ENABLE_SHAPING] = md_shaping,
    [MD_OP_FILL_CIRCLE] = md_ellipse,
    [MD_OP_FILL_ELLIPSE] = md_ellipse,
    [MD_OP_FILL_PATH] = md_paint_path,
    [MD_OP_FILL_RECTANGLE] = md_rectangle,
    [MD_OP_FILL_TEXT] = md_fill_text,
    [MD_OP_FONT_SIZE] = md_font_size,
    [MD_OP_GLOSSY_BUTTON] = md_button,
    [MD_OP_IMAGE] = md_image,
    [MD_OP_LAYER] = md_select_layer,
    [MD_OP_LINE_CAP] = md_line_cap,
    [MD_OP_LINE_JOIN] = md_line_join,
    [MD_OP_LINE_TO] = md_extend_path,
    [MD_OP_LINE_WIDTH] = md_line_width,
    [MD_OP_LINEAR_GRADIENT] = md_linear_gradient,
    [MD_OP_LOAD_FONT] = md_load_font,
    [MD_OP_MOVE_LAYER] = md_move_layer,
    [MD_OP_MOVE_TO] = md_extend_path,
    [MD_OP_PING] = ping,
    [MD_OP_RADIAL_GRADIENT] = md_radial_gradient,
    [MD_OP_SCROLL] = md_scroll,
    [MD_OP_SET_PIXEL] = md_set_pixel,
    [MD_OP_TEXT_ALIGN] = md_text_align,
    [MD_OP_TEXT_BOX] = md_text_box,
    [MD_OP_UNLOAD_FONT] = md_unload_font,
};

int md_renderer_create(struct md_renderer **renderer, struct screen *screen,
                       struct file_source files, bool strict, struct cause *cause)
{
    struct md_renderer *made = calloc(1, sizeof *made);
    if (!made)
        return FAIL_NO_MEMORY(cause);
    made->canvas.screen = screen;
    made->files = made->images.files = files;
    made->strict = strict;
    int result = typesetter_init(&made->typesetter, !strict, cause);
    if (result == 0 && path_reserve(&made->shape, CANVAS_SHAPE_SEGMENTS) < 0)
        result = FAIL_NO_MEMORY(cause);
    if (result < 0) {
        md_renderer_destroy(made);
        return result;
    }
    md_renderer_reset(made, 0);
    *renderer = made;
    return 0;
}

void md_renderer_destroy(struct md_renderer *renderer)
{
    if (!renderer)
        return;
    if (renderer->set_aside)
        layer_destroy(renderer->canvas.layer);
    canvas_finish(&renderer->canvas);
    md_state_finish(&renderer->state);
    text_record_clear(&renderer->texts);
    path_finish(&renderer->shape);
    typesetter_finish(&renderer->typesetter);
    image_loader_release(&renderer->images);
    image_cache_clear(&renderer->images.cache);
    free(renderer);
}

void md_renderer_reset(struct md_renderer *renderer, int orientation)
{
    struct screen *screen = renderer->canvas.screen;
    screen_reset(screen, orientation);
    screen_adopt_density(screen); /* the layers that may have lowered it are gone */
    renderer->canvas.layer = screen->layers[0];
    md_state_reset(&renderer->state);
    text_record_clear(&renderer->texts);
    font_set_unload(&renderer->typesetter.fonts);
}

void md_renderer_archive(struct md_renderer *renderer, struct archive *archive)
{
    struct canvas *canvas = &renderer->canvas;
    int active = canvas->layer->id;
    screen_archive(canvas->screen, archive);
    active = archive_int(archive, active, 0, UINT8_MAX);
    canvas->layer = screen_find_layer(canvas->screen, (uint8_t)active);
    archive_require(archive, canvas->layer != NULL);
    md_state_archive(&renderer->state, archive);
    text_record_archive(&renderer->texts, canvas->screen, archive);
}

static void fit_caches_to_density(struct md_renderer *renderer)
{
    const struct screen *screen = renderer->canvas.screen;
    if (renderer->cache_density == screen->density)
        return;
    size_t screen_pixels = area_to_dense(box_area(screen_bounds(screen)), screen->density);
    renderer->cache_density = screen->density;
    image_cache_clear(&renderer->images.cache);
    renderer->images.cache.pixel_limit = IMAGE_SCREENS * screen_pixels;
    cache_clear(&renderer->canvas.stamps);
    renderer->canvas.stamps.byte_limit =
        min_size(STAMP_BYTES_A_PIXEL * screen_pixels, STAMP_BYTE_LIMIT);
    typesetter_set_density(&renderer->typesetter, screen->density);
}

int md_renderer_run(struct md_renderer *renderer, const struct md_command *command,
                    struct cause *cause)
{
    md_handler *handler = handlers[command->spec->opcode];
    if (!handler)
        return FAIL(cause, -ENOSYS, "not a drawing command");
    fit_caches_to_density(renderer);
    renderer->last_opcode = (enum md_opcode)command->spec->opcode;
    renderer->canvas.ink = (box_t){0};
    renderer->canvas.has_drawn_outside = false;
    int result = handler(&(struct md_call){renderer, command, command->args, cause});
    return canvas_is_busy(&renderer->canvas) ? canvas_resume(&renderer->canvas, cause) : result;
}

int md_renderer_resume(struct md_renderer *renderer, struct cause *cause)
{
    int result = renderer->images.stage != IMAGE_IDLE ? md_image_resume(renderer, cause)
                                                      : canvas_resume(&renderer->canvas, cause);
    if (renderer->set_aside && result != -EINPROGRESS)
        md_end_unconfirmed(renderer);
    return result;
}

box_t md_renderer_ink(const struct md_renderer *renderer)
{
    return renderer->canvas.ink;
}

struct bounds md_renderer_stroked_line(const struct md_renderer *renderer)
{
    const struct path *path = &renderer->state.path;
    if (renderer->last_opcode != MD_OP_DRAW_PATH)
        return renderer->shape.bounds;
    return path->count == 2 ? path->bounds : BOUNDS_EMPTY;
}

bool md_renderer_image_is_opaque(const struct md_renderer *renderer)
{
    return renderer->image_is_opaque;
}

void md_renderer_expect_listing(struct md_renderer *renderer)
{
    renderer->lists_texts = true;
}

void md_renderer_list_texts(const struct md_renderer *renderer, struct text_list *list)
{
    const struct text_list *frozen = &renderer->texts.frozen;
    for (size_t i = 0; i < frozen->count; i++)
        text_list_add(list, frozen->items[i].text, frozen->items[i].box,
                      frozen->items[i].is_unconfirmed);
    list->lacked_memory |= frozen->lacked_memory;
    if (!renderer->canvas.screen->frozen)
        text_record_list(&renderer->texts, renderer->canvas.screen, list);
}

const struct md_state *md_renderer_state(const struct md_renderer *renderer)
{
    return &renderer->state;
}

uint8_t md_renderer_active_layer(const struct md_renderer *renderer)
{
    return renderer->canvas.layer->id;
}
