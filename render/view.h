/* Where the emulated screen lies on the physical panel. Nothing else knows this mapping. */
#pragma once

#include "render/screen.h"

enum scale_mode { SCALE_AUTO, SCALE_FIT, SCALE_INTEGER, SCALE_STRETCH, SCALE_NONE };

/* Pixels of the panel that a bezel hides. The sides are those of the panel as it is mounted, so the
 * screen's own orientation does not move them. */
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
    box_t opening; /* the part of the panel inside the margins */
    box_t picture; /* may hang over the opening's edges */
    bool smooth;
    int sharp_density; /* the lowest that does justice to this panel */
    int screen_density;
    int density; /* that is sampled: the screen's, unless the panel would skip pixels of that */
};

/* The sheet's side of the panel, with the margins around it, and the other side. */
struct panel_split {
    box_t covered, uncovered;
};

/* If they do not, view_layout() ignores them. */
bool view_margins_leave_room(struct mounting mounting, int panel_width, int panel_height);

struct view view_layout(const struct screen *screen, struct mounting mounting, int panel_width,
                        int panel_height);

/* The opening, on the panel turned so that the picture is upright. */
box_t view_upright_opening(const struct view *view);

/* For a sheet as wide as the upright opening of `of`. It lies unscaled at that opening's bottom or
 * top. */
struct view view_of_sheet(const struct view *of, const struct screen *sheet, bool is_at_top,
                          struct panel_split *split);

bool view_equal(const struct view *a, const struct view *b);

static inline box_t view_visible_picture(const struct view *view)
{
    return box_intersect(view->picture, view->opening);
}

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
