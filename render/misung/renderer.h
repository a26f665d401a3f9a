/* A Misung controller's two layers, and the commands that change them. */
#pragma once

#include "protocol/misung/parser.h"
#include "render/image/image.h"
#include "render/misung/state.h"
#include "render/mono/glass.h"

struct ms_renderer {
    struct ms_state state;
    const struct ms_model *model;
    struct screen *screen;
    struct ms_glyphs glyphs;

    struct ms_look {
        struct glass glass;
        bool visible[MS_LAYER_COUNT], graphic_inverse;
        box_t cursor;
    } shown; /* as last presented */
};

/* The renderer arrives zeroed. Finish it after a failure too. */
int ms_renderer_init(struct ms_renderer *renderer, const struct ms_model *model,
                     struct screen *screen, struct cause *cause);
void ms_renderer_finish(struct ms_renderer *renderer);
void ms_renderer_reset(struct ms_renderer *renderer);

/* Ignores commands that are not about the picture. */
int ms_renderer_run(struct ms_renderer *renderer, const struct ms_command *command,
                    struct cause *cause);

void ms_renderer_fill(struct ms_renderer *renderer, enum ms_layer layer, box_t box, bool lit);

/* Dark pixels are lit dots. The image overwrites `box`, also where it does not reach. */
void ms_renderer_draw_image(struct ms_renderer *renderer, enum ms_layer layer, box_t box,
                            const struct image *image);

/* Takes the special font from a grid of 16x16 cells, the first of which is `first_code`. */
void ms_renderer_use_special(struct ms_renderer *renderer, const struct image *image,
                             int first_code);

/* Brings the screen up to date. `dark_phase` hides the layers that blink. */
void ms_renderer_present(struct ms_renderer *renderer, struct glass glass, bool dark_phase);

/* A layer that blinks counts as shown. */
void ms_renderer_list_texts(const struct ms_renderer *renderer, struct text_list *list);
