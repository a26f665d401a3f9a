#include "base/encoding.h"
#include "render/mdisplay/handlers.h"
#include "render/text/harfbuzz.h"
#include "render/text/shaping_need.h"

#define SIDE_BEARING 0.25 /* ems that an italic letter may lean out of its place */

static const double anchors[] = {
    [MD_ALIGN_LEFT] = 0, [MD_ALIGN_CENTER] = 0.5, [MD_ALIGN_RIGHT] = 1};

static void warn_of_missing(const struct md_renderer *renderer, uint32_t code)
{
    struct cause problem;
    char character[5] = "";
    const char *or_else = system_fonts_are_pinned()
                              ? ", or add one to the folder of --fonts and restart"
                              : ", or install one (fonts-wqy-microhei for Chinese, "
                                "fonts-noto-core for most others) and restart";
    utf8_encode(code, character);
    cause_set(&problem, "no font has U+%04X '%s', so a box is drawn; LoadFont one that has it%s",
              (unsigned)code, character, renderer->strict ? "" : or_else);
    renderer->files.warn(renderer->files.context, &problem);
}

static bool runs_off(const struct layer *layer, box_t ink, const struct text_run *run)
{
    if (box_is_empty(ink) || box_contains(layer_bounds(layer), ink))
        return false;
    /* On a slant, the box around a glyph reaches further than its ink. */
    double slack = MD_HARMLESS_OVERHANG + run->size / 2 * fabs(sin(2 * radians(run->degrees)));
    return !bounds_enclose(bounds_grow(bounds_of_box(layer_bounds(layer)), slack),
                           bounds_of_box(ink));
}

/* Only pixels that are wholly inside count. A sum of tenths can fall just short of a whole one. */
static struct bounds text_box_of(const struct md_call *call)
{
    struct bounds box = bounds_grow(md_bounds(call), 1e-9);
    struct point corner = {ceil(box.x1), ceil(box.y1)};
    return (struct bounds){corner.x, corner.y, fmax(corner.x, floor(box.x2)),
                           fmax(corner.y, floor(box.y2))};
}

box_t md_text_clip(const struct md_call *call)
{
    box_t layer = layer_bounds(call->renderer->canvas.layer);
    return md_opcode_of(call) == MD_OP_TEXT_BOX ? bounds_to_box(text_box_of(call), layer) : layer;
}

int md_set_text(const struct md_call *call, struct text_run run, struct mask *mask)
{
    struct md_renderer *renderer = call->renderer;
    const struct layer *layer = renderer->canvas.layer;
    const struct font_set *fonts = &renderer->typesetter.fonts;
    size_t known_missing = fonts->missing_count;
    *mask = (struct mask){0};
    run.size = renderer->state.font_size;
    run.is_shaped = renderer->state.shapes_text;
    renderer->last_text.outgrew_button = renderer->last_text.outgrew_box = false;
    renderer->last_text.lacked_shaping =
        !run.is_shaped && !renderer->strict && text_needs_shaping(run.text);
    int result = md_refresh_font(renderer, call->cause);
    if (result == 0)
        result = typesetter_set(&renderer->typesetter, &run, md_text_clip(call), layer->density,
                                mask, call->cause);
    renderer->last_text.ran_off_layer = runs_off(layer, renderer->typesetter.last_ink, &run);
    while (known_missing < fonts->missing_count)
        warn_of_missing(renderer, fonts->missing[known_missing++]);
    return result;
}

static void record_text(struct md_renderer *renderer, const char *text)
{
    const struct imprints *imprints = &renderer->typesetter.last_imprints;
    const struct paint *paint = &renderer->state.paint;
    bool is_unconfirmed = renderer->set_aside != NULL;
    struct recorded_text drawn = {
        .layer = md_active_layer(renderer)->id,
        .is_unconfirmed = is_unconfirmed,
        .has_the_look = is_unconfirmed,
        .paint = is_unconfirmed ? md_unconfirmed_ink(paint) : *paint,
        .trusted_color = paint->color,
        .text = (char *)text,
        .glyphs = imprints->items,
        .glyph_count = imprints->count,
    };
    text_record_add(&renderer->texts, renderer->canvas.screen, drawn, !imprints->is_incomplete);
}

int md_paint_text(const struct md_call *call, const char *text, struct mask *mask)
{
    struct md_renderer *renderer = call->renderer;
    if (mask->bytes && !paint_is_invisible(&renderer->state.paint))
        record_text(renderer, text);
    if (renderer->set_aside && mask->bytes)
        return md_paint_unconfirmed_text(call, mask);
    return canvas_draw_mask(&renderer->canvas, mask, &renderer->state.paint, call->cause);
}

int md_fill_text(const struct md_call *call)
{
    struct md_renderer *renderer = call->renderer;
    struct text_run run = {
        .text = call->args[2].text,
        .origin = md_point(call, 0),
        .degrees = call->command->count > 3 ? call->args[3].real : 0,
        .anchor = anchors[renderer->state.align],
    };
    struct mask mask;
    int result = md_set_text(call, run, &mask);
    return result < 0 ? result : md_paint_text(call, run.text, &mask);
}

int md_text_box(const struct md_call *call)
{
    struct md_renderer *renderer = call->renderer;
    struct bounds box = text_box_of(call);
    int place = call->command->count > 5 ? call->args[5].integer : 0; /* Top, Middle or Bottom */
    struct text_run run = {
        .text = call->args[4].text,
        .origin = {box.x1, box.y1},
        .anchor = anchors[renderer->state.align],
        .box = &(struct text_box){box.x2 - box.x1, box.y2 - box.y1, place / 2.0},
    };
    struct mask mask;
    int result = md_set_text(call, run, &mask);
    box_t ink = renderer->typesetter.last_ink;
    struct bounds room = bounds_grow(box, MD_HARMLESS_OVERHANG);
    room.x1 -= SIDE_BEARING * renderer->state.font_size;
    room.x2 += SIDE_BEARING * renderer->state.font_size;
    renderer->last_text.outgrew_box =
        !box_is_empty(ink) && !bounds_enclose(room, bounds_of_box(ink));
    renderer->last_text.ran_off_layer =
        runs_off(renderer->canvas.layer, bounds_to_box(box, ink), &run);
    return result < 0 ? result : md_paint_text(call, renderer->typesetter.last_wrapped_text, &mask);
}

int md_text_align(const struct md_call *call)
{
    call->renderer->state.align = (enum md_align)call->args[0].integer;
    return 0;
}

int md_shaping(const struct md_call *call)
{
    bool enables = md_opcode_of(call) == MD_OP_ENABLE_SHAPING;
    int result = enables ? harfbuzz_load(call->cause) : 0;
    if (result == 0)
        call->renderer->state.shapes_text = enables;
    return result;
}
