/* What the renderer's files share: its state, and a handler for each command. */
#pragma once

#include "render/image/image_loader.h"
#include "render/mdisplay/renderer.h"
#include "render/mdisplay/state.h"
#include "render/mdisplay/text_record.h"
#include "render/text/typesetter.h"
#include "render/vector/canvas.h"

#include <errno.h>

/* Pixels of a text, such as the hook of a j takes left of its start. */
#define MD_HARMLESS_OVERHANG 1.0

struct md_renderer {
    struct md_state state;
    struct canvas canvas; /* its layer is the active one */
    struct file_source files;
    bool strict;
    enum md_opcode last_opcode;
    struct path shape; /* for the command at hand */
    struct typesetter typesetter;
    struct {
        bool lacked_shaping, ran_off_layer, outgrew_button, outgrew_box;
    } last_text; /* or label */
    struct text_record texts;
    bool lists_texts;           /* someone may ask for them */
    struct card_file font_file; /* closed; as the host's font was when it was last opened */
    struct image_loader images;
    int image_x, image_y;                          /* where the one that is loading goes */
    bool image_is_opaque, image_lacked_end_marker; /* the one that was drawn last */
    /* The active layer, while an unconfirmed drawing has a sheet of its own on the canvas. */
    struct layer *set_aside;
    int cache_density; /* that the caches are sized for, and hold */
};

struct md_call {
    struct md_renderer *renderer;
    const struct md_command *command;
    const union md_value *args;
    struct cause *cause;
};

typedef int md_handler(const struct md_call *call);

/* shapes.c */
md_handler md_draw_line, md_draw_curve, md_draw_arc, md_ellipse, md_rectangle, md_draw_trend;
md_handler md_extend_path, md_clear_path, md_paint_path;
/* style.c */
md_handler md_color, md_linear_gradient, md_radial_gradient, md_line_width, md_line_cap,
    md_line_join;
/* layers.c */
md_handler md_create_layer, md_destroy_layer, md_select_layer, md_move_layer, md_show_layer;
md_handler md_clear, md_scroll, md_flush, md_backlight;
/* Under --strict: whether layers of so many pixels above the background, and so many bytes of font,
 * fit into the module together. */
int md_check_memory(const struct md_renderer *renderer, uint64_t layer_pixels, uint64_t font_bytes,
                    struct cause *cause);
/* fonts.c */
uint64_t md_font_bytes_in_memory(const struct md_renderer *renderer);
md_handler md_font_size, md_load_font, md_unload_font;
/* Loads the host's font again if its file has changed. It fails only for want of memory. */
int md_refresh_font(struct md_renderer *renderer, struct cause *cause);
/* text.c */
md_handler md_fill_text, md_text_box, md_text_align, md_shaping;
/* In the current font, size and shaping, for the active layer. The caller finishes the mask. */
int md_set_text(const struct md_call *call, struct text_run run, struct mask *mask);
/* The pixels of the layer that the text of this command may touch. */
box_t md_text_clip(const struct md_call *call);
/* Takes over the mask's bytes, and records the text, which must be the one that was set last. */
int md_paint_text(const struct md_call *call, const char *text, struct mask *mask);
/* buttons.c */
md_handler md_button;
/* pictures.c */
md_handler md_image, md_set_pixel;
int md_image_resume(struct md_renderer *renderer, struct cause *cause);
/* unconfirmed.c */
struct paint md_unconfirmed_ink(const struct paint *paint); /* of a text */
int md_paint_unconfirmed_text(const struct md_call *call, struct mask *mask);
void md_end_unconfirmed(struct md_renderer *renderer); /* once the drawing is done */

/* Even while an unconfirmed drawing is on a sheet of its own. */
static inline struct layer *md_active_layer(const struct md_renderer *renderer)
{
    return renderer->set_aside ? renderer->set_aside : renderer->canvas.layer;
}

/* Call when nothing is left of what this box of the active layer held. */
static inline void md_erase_texts(struct md_renderer *renderer, box_t box)
{
    text_record_erase(&renderer->texts, md_active_layer(renderer), box);
}

static inline enum md_opcode md_opcode_of(const struct md_call *call)
{
    return (enum md_opcode)call->command->spec->opcode;
}

static inline struct point md_point(const struct md_call *call, unsigned first)
{
    return (struct point){call->args[first].real, call->args[first + 1].real};
}

/* The first four arguments: x, y, width and height. */
static inline struct bounds md_bounds(const struct md_call *call)
{
    struct point corner = md_point(call, 0);
    return bounds_between(corner, point_along(corner, md_point(call, 2), 1));
}

/* On the wire, alpha counts transparency. */
static inline uint32_t md_argb(uint32_t color)
{
    return color ^ 0xFF000000U;
}

static inline struct path *md_new_shape(const struct md_call *call)
{
    path_clear(&call->renderer->shape);
    return &call->renderer->shape;
}

static inline int md_draw_shape(const struct md_call *call, const struct pen *pen,
                                const struct paint *paint)
{
    return canvas_draw_path(&call->renderer->canvas, &call->renderer->shape, pen, paint,
                            call->cause);
}
