/* The physical panel over time: finds one, paces frames to it, and waits when it is lost. */
#pragma once

#include "daemon/output/notice.h"
#include "daemon/output/scanout.h"

struct panel;

/* Gets the density that does the panel justice. */
typedef void panel_handler(void *context, int sharp_density);

/* Succeeds without a panel too: it says so, and waits for one. `on_found` is called for each,
 * before its first frame. */
int panel_create(struct panel **panel, struct screen *screen, const struct output_options *options,
                 panel_handler *on_found, void *context, struct cause *cause);
void panel_destroy(struct panel *panel);

/* Call when the screen may have changed. It never waits. */
void panel_refresh(struct panel *panel);

/* Puts it over the picture; NULL takes it away. It must last. Call again if it changes. */
void panel_show_notice(struct panel *panel, const struct notice *notice);

/* Whether a notice hides a part of the picture at this pixel of the panel. */
bool panel_has_strip_at(const struct panel *panel, int x, int y);
void panel_move_strip(struct panel *panel); /* from the bottom to the top, or back */

/* NULL while there is no panel. */
const char *panel_name(const struct panel *panel);
const struct view *panel_view(const struct panel *panel);

uint64_t panel_frame_count(const struct panel *panel);
