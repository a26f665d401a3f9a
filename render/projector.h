/* Copies the screen's frame to a panel's buffer: turned, scaled, dimmed, dithered and packed. */
#pragma once

#include "render/pixels.h"
#include "render/view.h"

/* Scanout memory is often uncached, so it is written in whole spans and never read. */
struct scanout_buffer {
    uint8_t *pixels;
    size_t pitch;
    struct pixel_format format;
};

struct projector;

/* Starts from the screen's whole frame. */
struct projector *projector_create(const struct screen *screen, const struct view *view);
void projector_destroy(struct projector *projector);

/* Takes in a part of the frame that has changed. */
void projector_update(struct projector *projector, box_t screen_box);

/* Draws a part of the panel, with black beside the picture. */
void projector_draw(struct projector *projector, const struct scanout_buffer *buffer,
                    box_t panel_box, uint8_t brightness);
