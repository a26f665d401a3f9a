/* Where the emulated screen lies on the physical panel. Nothing else knows this mapping. */
#pragma once

#include "render/screen.h"

enum scale_mode { SCALE_AUTO, SCALE_FIT, SCALE_INTEGER, SCALE_STRETCH, SCALE_NONE };

/* Pixels of the panel that a bezel hides. */
struct margins {
    int top, right, bottom, left;
};

struct mounting {
    enum scale_mode scale;
    int rotation; /* degrees clockwise, on top of the screen's own orientation */
    struct margins margins;
};

struct view {
    int rotation;
    int turned_width, turned_height; /* the screen after rotation, before scaling */
    box_t panel;
    box_t picture; /* may hang over the panel's edges */
    bool smooth;
    int sharp_density; /* the lowest that does justice to this panel */
    int screen_density;
    int density; /* that is sampled: the screen's, unless the panel would skip pixels of that */
};

struct view view_layout(const struct screen *screen, struct mounting mounting, int panel_width,
                        int panel_height);
/* For a sheet as wide as the panel when that is turned as `of` is. It lies unscaled at the bottom
 * or the top, and `uncovered` gets the rest of the panel. */
struct view view_of_sheet(const struct view *of, const struct screen *sheet, bool is_at_top,
                          box_t *uncovered);

bool view_equal(const struct view *a, const struct view *b);

/* The turned screen, at the view's density. */
static inline box_t view_dense_bounds(const struct view *view)
{
    return box_to_dense(box_at(0, 0, view->turned_width, view->turned_height), view->density);
}

/* From and to pixels of the view's density. */
box_t view_turn_box(const struct view *view, box_t dense);

/* Every panel pixel that depends on this part of the screen. */
box_t view_box_to_panel(const struct view *view, box_t screen_box);

/* Turns a panel pixel into the screen pixel under it. Returns false beside the picture. */
bool view_point_to_screen(const struct view *view, int *x, int *y);

/* The source pixel under the middle of a scaled one. */
static inline int view_nearest(int position, int scaled_size, int source_size)
{
    return (int)((2 * (int64_t)position + 1) * source_size / (2 * (int64_t)scaled_size));
}
