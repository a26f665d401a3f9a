/* The rectangles that a host has named as keys, and which of them lies under a finger. */
#pragma once

#include "render/archive.h"
#include "render/screen.h"

#define TOUCH_AREA_LIMIT 256 /* one for each ID */

struct touch_area {
    uint8_t id, layer;
    box_t box;
};

struct touch_area_list {
    size_t count;
    struct touch_area areas[TOUCH_AREA_LIMIT]; /* later ones lie on top */
};

struct touch_areas {
    struct touch_area_list defined; /* in their layers' coordinates */
    struct touch_area_list shown;   /* in the screen's; it is only state while that is frozen */
};

void touch_areas_clear(struct touch_areas *areas);

/* It replaces any with that ID. An empty one only does that. */
void touch_areas_define(struct touch_areas *areas, struct touch_area area);
void touch_areas_forget_layer(struct touch_areas *areas, uint8_t layer);

/* Call before the screen freezes: a finger aims at the picture, not at the layers behind it. */
void touch_areas_follow_screen(struct touch_areas *areas, const struct screen *screen);

/* NULL where there is none. */
const struct touch_area *touch_areas_at(struct touch_areas *areas, const struct screen *screen,
                                        int x, int y);

/* After the screen. */
void touch_areas_archive(struct touch_areas *areas, const struct screen *screen,
                         struct archive *archive);
