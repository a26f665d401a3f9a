/* What a command did that its sender probably did not mean. */
#include "render/mdisplay/handlers.h"

static const char *note_on_drawing(const struct canvas *canvas)
{
    const struct layer *layer = canvas->layer;
    box_t place = box_move(layer_bounds(layer), layer->x, layer->y);
    if (box_is_empty(canvas->ink) && canvas->has_drawn_outside)
        return "it lies wholly off the active layer, whose own corner is 0, 0";
    if (box_is_empty(canvas->ink))
        return NULL;
    if (!layer->visible)
        return "the active layer is hidden, so this shows only after EnableLayer";
    if (box_is_empty(box_intersect(place, screen_bounds(canvas->screen))))
        return "the active layer is off the screen, so this shows only after MoveLayer";
    return NULL;
}

static const char *note_on_text(const struct md_renderer *renderer)
{
    /* Before the note on a hidden layer, where hosts prepare whole pages. */
    bool has_drawn = !box_is_empty(renderer->canvas.ink);
    if (has_drawn && renderer->last_text.outgrew_button)
        return "the label is larger than its button; enlarge the button, or lower the FontSize";
    if (renderer->last_text.outgrew_box)
        return "the box cuts through letters; enlarge the box, or lower the FontSize";
    if (has_drawn && renderer->last_text.ran_off_layer)
        return "the text runs off the active layer, so a part of it is cut off";
    const char *note = note_on_drawing(&renderer->canvas);
    if (note || !renderer->last_text.lacked_shaping)
        return note;
    return "this script needs its letters ordered or joined; unless the host does that, send "
           "EnableShaping first";
}

const char *md_renderer_note(const struct md_renderer *renderer)
{
    switch (renderer->last_opcode) {
    case MD_OP_COLOR:
    case MD_OP_LINEAR_GRADIENT:
    case MD_OP_RADIAL_GRADIENT:
        return paint_is_invisible(&renderer->state.paint)
                   ? "this paint is invisible: alpha FF is clear, and 00 or none is opaque"
                   : NULL;
    case MD_OP_FILL_TEXT:
    case MD_OP_TEXT_BOX:
    case MD_OP_BUTTON:
    case MD_OP_GLOSSY_BUTTON:
    case MD_OP_BEVEL_BUTTON:
        return note_on_text(renderer);
    case MD_OP_IMAGE:
        return renderer->image_lacked_end_marker ? IMAGE_END_MARKER_NOTE
                                                 : note_on_drawing(&renderer->canvas);
    default:
        return note_on_drawing(&renderer->canvas);
    }
}
