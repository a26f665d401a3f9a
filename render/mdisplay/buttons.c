/* A button stays inside its rectangle: the border grows inwards. */
#include "render/mdisplay/handlers.h"

#define LABEL_DROP 0.35 /* ems from the middle of a capital letter down to its baseline */

struct button {
    struct bounds outer, inner; /* the border lies between them */
    double border;
};

static struct button button_of(const struct md_call *call)
{
    struct bounds outer = md_bounds(call);
    double border =
        fmin(call->renderer->state.pen.width, fmin(outer.x2 - outer.x1, outer.y2 - outer.y1) / 2);
    return (struct button){outer, bounds_grow(outer, -border), border};
}

static int fill_rounded(const struct md_call *call, struct bounds bounds, double radius,
                        struct paint paint)
{
    if (bounds.x2 <= bounds.x1 || bounds.y2 <= bounds.y1)
        return 0;
    radius = fmax(radius, 0);
    path_rectangle(md_new_shape(call), bounds,
                   (struct corner_radii){radius, radius, radius, radius});
    return md_draw_shape(call, NULL, &paint);
}

static double corner_radius(const struct md_call *call)
{
    return fmin(call->args[4].real, fmin(fabs(call->args[2].real), fabs(call->args[3].real)) / 2);
}

/* The outer outline clockwise and the inner one anticlockwise leave the ring between them. */
static int fill_border(const struct md_call *call, const struct button *button)
{
    if (button->border == 0)
        return 0;
    double radius = corner_radius(call);
    double r = fmax(radius - button->border, 0);
    struct bounds in = button->inner;
    struct point radii = {r, r};
    struct path *shape = md_new_shape(call);
    path_rectangle(shape, button->outer, (struct corner_radii){radius, radius, radius, radius});
    path_move(shape, (struct point){in.x1 + r, in.y1});
    path_arc_to(shape, (struct point){in.x1, in.y1 + r}, radii, 0, false, false);
    path_line(shape, (struct point){in.x1, in.y2 - r});
    path_arc_to(shape, (struct point){in.x1 + r, in.y2}, radii, 0, false, false);
    path_line(shape, (struct point){in.x2 - r, in.y2});
    path_arc_to(shape, (struct point){in.x2, in.y2 - r}, radii, 0, false, false);
    path_line(shape, (struct point){in.x2, in.y1 + r});
    path_arc_to(shape, (struct point){in.x2 - r, in.y1}, radii, 0, false, false);
    struct paint paint = paint_solid(md_argb(call->args[6].word));
    return md_draw_shape(call, NULL, &paint);
}

/* The face reaches a little under the border, so that no background shows between them. */
static int fill_face(const struct md_call *call, const struct button *button, struct paint paint)
{
    double inset = fmax(button->border - 1, button->border / 2);
    return fill_rounded(call, bounds_grow(button->outer, -inset), corner_radius(call) - inset,
                        paint);
}

static int draw_flat(const struct md_call *call, const struct button *button)
{
    int result = fill_face(call, button, paint_solid(md_argb(call->args[5].word)));
    return result < 0 ? result : fill_border(call, button);
}

static uint32_t mix(uint32_t argb, uint8_t grey, double amount)
{
    uint32_t mixed = argb & 0xFF000000;
    for (unsigned shift = 0; shift < 24; shift += 8)
        mixed |= (uint32_t)lrint((argb >> shift & 0xFF) * (1 - amount) + grey * amount) << shift;
    return mixed;
}

static struct paint vertical(struct bounds bounds, uint32_t top, uint32_t bottom)
{
    return (struct paint){PAINT_LINEAR,           top, bottom, {bounds.x1, bounds.y1},
                          {bounds.x1, bounds.y2}, 0};
}

static int draw_glossy(const struct md_call *call, const struct button *button)
{
    uint32_t face = md_argb(call->args[5].word);
    uint32_t alpha = face >> 24;
    struct bounds shine = bounds_grow(button->inner, -1);
    shine.y2 = (button->outer.y1 + button->outer.y2) / 2;
    int result =
        fill_face(call, button, vertical(button->outer, mix(face, 0, 0.25), mix(face, 255, 0.15)));
    if (result == 0)
        result =
            fill_rounded(call, shine, corner_radius(call) - button->border - 1,
                         vertical(shine, alpha / 2 << 24 | 0xFFFFFF, alpha / 8 << 24 | 0xFFFFFF));
    return result < 0 ? result : fill_border(call, button);
}

/* Fills the two sides of the frame that meet at (x1, y1). */
static int fill_bevel(const struct md_call *call, struct bounds outer, struct bounds inner,
                      uint32_t color)
{
    struct path *shape = md_new_shape(call);
    struct paint paint = paint_solid(md_argb(color));
    path_move(shape, (struct point){outer.x1, outer.y2});
    path_line(shape, (struct point){outer.x1, outer.y1});
    path_line(shape, (struct point){outer.x2, outer.y1});
    path_line(shape, (struct point){inner.x2, inner.y1});
    path_line(shape, (struct point){inner.x1, inner.y1});
    path_line(shape, (struct point){inner.x1, inner.y2});
    return md_draw_shape(call, NULL, &paint);
}

static struct bounds upside_down(struct bounds bounds)
{
    return (struct bounds){bounds.x2, bounds.y2, bounds.x1, bounds.y1};
}

static int draw_bevelled(const struct md_call *call, const struct button *button)
{
    int result = fill_rounded(call, button->outer, 0, paint_solid(md_argb(call->args[4].word)));
    if (result == 0)
        result = fill_bevel(call, button->outer, button->inner, call->args[5].word);
    if (result == 0)
        result = fill_bevel(call, upside_down(button->outer), upside_down(button->inner),
                            call->args[6].word);
    return result;
}

static int draw_body(const struct md_call *call, const struct button *button)
{
    switch (md_opcode_of(call)) {
    case MD_OP_BEVEL_BUTTON:
        return draw_bevelled(call, button);
    case MD_OP_GLOSSY_BUTTON:
        return draw_glossy(call, button);
    default:
        return draw_flat(call, button);
    }
}

/* The ink is known in whole pixels, so the button is taken so too. */
static bool sticks_out(const struct button *button, box_t ink)
{
    struct bounds room = bounds_grow(button->outer, MD_HARMLESS_OVERHANG);
    return !box_is_empty(ink) && !box_contains(bounds_to_box(room, ink), ink);
}

int md_button(const struct md_call *call)
{
    struct md_renderer *renderer = call->renderer;
    struct button button = button_of(call);
    struct text_run label = {
        .text = call->command->count > 7 ? call->args[7].text : "",
        .origin = {(button.outer.x1 + button.outer.x2) / 2,
                   round((button.outer.y1 + button.outer.y2) / 2 +
                         LABEL_DROP * renderer->state.font_size)},
        .anchor = 0.5,
    };
    /* The label is set first: if it is refused, nothing has been drawn. */
    struct mask mask;
    int result = md_set_text(call, label, &mask);
    renderer->last_text.outgrew_button = sticks_out(&button, renderer->typesetter.last_ink);
    if (result == 0)
        result = draw_body(call, &button);
    if (result == 0)
        result = md_paint_text(call, label.text, &mask);
    mask_finish(&mask);
    return result;
}
