#include "render/mdisplay/handlers.h"

/* The pen for a Draw command, and NULL for its Fill twin. */
static const struct pen *pen_for(const struct md_call *call)
{
    enum md_opcode opcode = md_opcode_of(call);
    bool fills = opcode == MD_OP_FILL_CIRCLE || opcode == MD_OP_FILL_ELLIPSE ||
                 opcode == MD_OP_FILL_RECTANGLE || opcode == MD_OP_FILL_PATH;
    return fills ? NULL : &call->renderer->state.pen;
}

static int paint_shape(const struct md_call *call)
{
    return md_draw_shape(call, pen_for(call), &call->renderer->state.paint);
}

int md_draw_line(const struct md_call *call)
{
    struct path *shape = md_new_shape(call);
    path_move(shape, md_point(call, 0));
    path_line(shape, md_point(call, 2));
    return paint_shape(call);
}

int md_draw_trend(const struct md_call *call)
{
    const union md_value *args = call->args;
    struct path *shape = md_new_shape(call);
    if (path_reserve(shape, call->command->list_length) < 0)
        return FAIL_NO_MEMORY(call->cause);
    for (size_t i = 0; i < call->command->list_length; i++)
        path_line(shape, (struct point){args[0].real + (double)i * args[1].real, args[2].reals[i]});
    return paint_shape(call);
}

int md_draw_curve(const struct md_call *call)
{
    struct path *shape = md_new_shape(call);
    path_move(shape, md_point(call, 0));
    if (call->command->count == 6)
        path_quadratic(shape, md_point(call, 2), md_point(call, 4));
    else
        path_cubic(shape, md_point(call, 2), md_point(call, 4), md_point(call, 6));
    return paint_shape(call);
}

int md_draw_arc(const struct md_call *call)
{
    /* The optional radius is in the middle, so count from the end. */
    const union md_value *last = call->args + call->command->count - 1;
    struct point radii = {call->args[2].real, last[-2].real};
    if (radii.y < 0)
        return FAIL(call->cause, -EINVAL, "radiusY: %g is negative", radii.y);
    path_ellipse(md_new_shape(call), md_point(call, 0), radii, last[-1].real, last->real);
    return paint_shape(call);
}

int md_ellipse(const struct md_call *call)
{
    struct point radii = {call->args[2].real, call->args[call->command->count - 1].real};
    const struct pen *pen = pen_for(call);
    /* A pen wider than the circle covers a disc, in which Cairo would leave a hole. */
    if (pen && radii.x == radii.y && radii.x > 0 && pen->width / 2 >= radii.x) {
        radii.x = radii.y = radii.x + pen->width / 2;
        pen = NULL;
    }
    path_ellipse(md_new_shape(call), md_point(call, 0), radii, 0, 360);
    return md_draw_shape(call, pen, &call->renderer->state.paint);
}

int md_rectangle(const struct md_call *call)
{
    const union md_value *radius = call->args + 4;
    struct corner_radii radii = {0};
    if (call->command->count == 5)
        radii = (struct corner_radii){radius->real, radius->real, radius->real, radius->real};
    if (call->command->count == 8) {
        /* As on the canvas, a negative size mirrors the corners: the first stays at x, y. */
        int mirror = (call->args[2].real < 0 ? 1 : 0) + (call->args[3].real < 0 ? 2 : 0);
        radii = (struct corner_radii){radius[0 ^ mirror].real, radius[1 ^ mirror].real,
                                      radius[2 ^ mirror].real, radius[3 ^ mirror].real};
    }
    path_rectangle(md_new_shape(call), md_bounds(call), radii);
    int result = paint_shape(call);
    /* Most hosts erase this way. Other shapes are left to the judgement of the pixels. */
    const struct paint *paint = &call->renderer->state.paint;
    if (result == 0 && md_opcode_of(call) == MD_OP_FILL_RECTANGLE && call->command->count == 4 &&
        paint->kind == PAINT_SOLID && paint->color >> 24 == 0xFF)
        md_erase_texts(call->renderer,
                       bounds_to_box(md_bounds(call), layer_bounds(call->renderer->canvas.layer)));
    return result;
}

static void add_arc(const struct md_call *call, struct path *path)
{
    const union md_value *args = call->args;
    unsigned count = call->command->count;
    struct point to = md_point(call, 0);
    struct point radii = {1e-6, 1e-6}; /* these grow to a half circle */
    if (count > 2)
        radii = (struct point){args[2].real, args[count > 3 ? 3 : 2].real};
    path_arc_to(path, to, radii, count > 4 ? args[4].real : 0, count <= 5 || args[5].integer,
                count <= 6 || args[6].integer);
}

int md_extend_path(const struct md_call *call)
{
    struct path *path = &call->renderer->state.path;
    if (path->count >= MD_PATH_SEGMENT_LIMIT)
        return FAIL(call->cause, -E2BIG,
                    "the path is at its limit of 65536 segments; send ClearPath");
    if (path_reserve(path, 2) < 0)
        return FAIL_NO_MEMORY(call->cause);
    switch (md_opcode_of(call)) {
    case MD_OP_MOVE_TO:
        path_move(path, md_point(call, 0));
        break;
    case MD_OP_LINE_TO:
        path_line(path, md_point(call, 0));
        break;
    case MD_OP_ARC_TO:
        add_arc(call, path);
        break;
    case MD_OP_CURVE_TO:
        if (call->command->count == 4)
            path_quadratic(path, md_point(call, 2), md_point(call, 0));
        else
            path_cubic(path, md_point(call, 2), md_point(call, 4), md_point(call, 0));
        break;
    default:
        path_close(path);
    }
    return 0;
}

int md_clear_path(const struct md_call *call)
{
    path_finish(&call->renderer->state.path);
    return 0;
}

int md_paint_path(const struct md_call *call)
{
    struct md_renderer *renderer = call->renderer;
    return canvas_draw_path(&renderer->canvas, &renderer->state.path, pen_for(call),
                            &renderer->state.paint, call->cause);
}
