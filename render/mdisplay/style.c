#include "protocol/mdisplay/wire.h"
#include "render/mdisplay/handlers.h"

int md_color(const struct md_call *call)
{
    uint32_t color = call->args[0].word;
    if (color == MD_MANUALS_WHITE)
        color = 0x00FFFFFF;
    call->renderer->state.paint = paint_solid(md_argb(color));
    return 0;
}

int md_linear_gradient(const struct md_call *call)
{
    call->renderer->state.paint = (struct paint){
        .kind = PAINT_LINEAR,
        .from = md_point(call, 0),
        .color = md_argb(call->args[2].word),
        .to = md_point(call, 3),
        .end_color = md_argb(call->args[5].word),
    };
    return 0;
}

int md_radial_gradient(const struct md_call *call)
{
    call->renderer->state.paint = (struct paint){
        .kind = PAINT_RADIAL,
        .from = md_point(call, 0),
        .color = md_argb(call->args[2].word),
        .radius = call->args[3].real,
        .end_color = md_argb(call->args[4].word),
    };
    return 0;
}

int md_line_width(const struct md_call *call)
{
    call->renderer->state.pen.width = call->args[0].real;
    return 0;
}

int md_line_cap(const struct md_call *call)
{
    static const cairo_line_cap_t caps[MD_KEYWORD_COUNT] = {
        CAIRO_LINE_CAP_BUTT, CAIRO_LINE_CAP_ROUND, CAIRO_LINE_CAP_SQUARE};
    call->renderer->state.pen.cap = caps[call->args[0].integer];
    return 0;
}

int md_line_join(const struct md_call *call)
{
    static const cairo_line_join_t joins[MD_KEYWORD_COUNT] = {
        CAIRO_LINE_JOIN_MITER, CAIRO_LINE_JOIN_ROUND, CAIRO_LINE_JOIN_BEVEL};
    call->renderer->state.pen.join = joins[call->args[0].integer];
    return 0;
}
