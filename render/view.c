#include "render/view.h"

#define SMALLEST_OPENING 16 /* pixels across and down */

static int scale_rounded(int value, int numerator, int denominator)
{
    return max_int(1, (int)(((int64_t)value * numerator + denominator / 2) / denominator));
}

/* Rounded up: reducing a picture a little keeps it sharp, and enlarging it does not. */
static int density_to_fill(const struct view *view)
{
    int across = (box_width(view->picture) + view->turned_width - 1) / view->turned_width;
    int down = (box_height(view->picture) + view->turned_height - 1) / view->turned_height;
    return min_int(max_int(across, down), DENSITY_LIMIT);
}

static void choose_sampling(struct view *view, const struct screen *screen, enum scale_mode mode)
{
    int width = box_width(view->picture);
    int height = box_height(view->picture);
    bool keeps_pixels = screen->dots || mode == SCALE_INTEGER || mode == SCALE_NONE;
    view->sharp_density = keeps_pixels ? 1 : density_to_fill(view);
    view->density = view->screen_density = screen->density;
    /* Smoothing mixes two neighbours, so it can at most halve. */
    if (box_width(view_dense_bounds(view)) > 2 * width ||
        box_height(view_dense_bounds(view)) > 2 * height)
        view->density = min_int(view->density, density_to_fill(view));
    box_t dense = view_dense_bounds(view);
    bool shrinks = width < box_width(dense) || height < box_height(dense);
    bool grows = width > box_width(dense) || height > box_height(dense);
    bool stays_crisp = screen->dots || (mode == SCALE_INTEGER && width % box_width(dense) == 0);
    view->smooth = shrinks || (grows && !stays_crisp);
}

/* Turns a box clockwise into a frame that is `width` by `height` afterwards. */
static box_t turn(box_t box, int rotation, int width, int height)
{
    switch (rotation) {
    case 90:
        return (box_t){width - box.y2, box.x1, width - box.y1, box.x2};
    case 180:
        return (box_t){width - box.x2, height - box.y2, width - box.x1, height - box.y1};
    case 270:
        return (box_t){box.y1, height - box.x2, box.y2, height - box.x1};
    default:
        return box;
    }
}

static box_t inside_margins(struct mounting mounting, int panel_width, int panel_height)
{
    struct margins margins = mounting.margins;
    bool swapped = mounting.rotation % 180;
    box_t upright = {margins.left, margins.top,
                     (swapped ? panel_height : panel_width) - margins.right,
                     (swapped ? panel_width : panel_height) - margins.bottom};
    return turn(upright, mounting.rotation, panel_width, panel_height);
}

bool view_margins_leave_room(struct mounting mounting, int panel_width, int panel_height)
{
    box_t opening = inside_margins(mounting, panel_width, panel_height);
    return box_width(opening) >= SMALLEST_OPENING && box_height(opening) >= SMALLEST_OPENING;
}

struct view view_layout(const struct screen *screen, struct mounting mounting, int panel_width,
                        int panel_height)
{
    struct view view = {.rotation = (screen->orientation + mounting.rotation) % 360,
                        .panel = box_at(0, 0, panel_width, panel_height)};
    view.opening = view_margins_leave_room(mounting, panel_width, panel_height)
                       ? inside_margins(mounting, panel_width, panel_height)
                       : view.panel;
    int room_across = box_width(view.opening);
    int room_down = box_height(view.opening);
    int width = view.turned_width = view.rotation % 180 ? screen->height : screen->width;
    int height = view.turned_height = view.rotation % 180 ? screen->width : screen->height;
    int factor = min_int(room_across / width, room_down / height);
    enum scale_mode mode = mounting.scale;
    if (mode == SCALE_AUTO)
        mode = screen->dots ? SCALE_INTEGER : SCALE_FIT;
    if (mode == SCALE_INTEGER && factor == 0)
        mode = SCALE_FIT;

    if (mode == SCALE_INTEGER) {
        width *= factor;
        height *= factor;
    } else if (mode == SCALE_STRETCH) {
        width = room_across;
        height = room_down;
    } else if (mode == SCALE_FIT && room_across * height <= room_down * width) {
        height = scale_rounded(height, room_across, width);
        width = room_across;
    } else if (mode == SCALE_FIT) {
        width = scale_rounded(width, room_down, height);
        height = room_down;
    }
    view.picture = box_at(view.opening.x1 + (room_across - width) / 2,
                          view.opening.y1 + (room_down - height) / 2, width, height);
    choose_sampling(&view, screen, mode);
    return view;
}

static bool same_box(box_t a, box_t b)
{
    return box_contains(a, b) && box_contains(b, a);
}

bool view_equal(const struct view *a, const struct view *b)
{
    return a->rotation == b->rotation && a->turned_width == b->turned_width &&
           a->turned_height == b->turned_height && a->smooth == b->smooth &&
           a->screen_density == b->screen_density && same_box(a->panel, b->panel) &&
           same_box(a->opening, b->opening) && same_box(a->picture, b->picture);
}

box_t view_upright_opening(const struct view *view)
{
    bool swapped = view->rotation % 180;
    int width = box_width(view->panel);
    int height = box_height(view->panel);
    return turn(view->opening, (360 - view->rotation) % 360, swapped ? height : width,
                swapped ? width : height);
}

struct view view_of_sheet(const struct view *of, const struct screen *sheet, bool is_at_top,
                          struct panel_split *split)
{
    int width = box_width(of->panel);
    int height = box_height(of->panel);
    box_t opening = view_upright_opening(of);
    box_t place = box_move(screen_bounds(sheet), opening.x1,
                           is_at_top ? opening.y1 : opening.y2 - sheet->height);
    box_t above = of->rotation % 180 ? box_at(0, 0, height, width) : of->panel;
    box_t below = above;
    above.y2 = below.y1 = is_at_top ? place.y2 : place.y1;
    split->covered = turn(is_at_top ? above : below, of->rotation, width, height);
    split->uncovered = turn(is_at_top ? below : above, of->rotation, width, height);

    struct view view = view_layout(
        sheet, (struct mounting){.scale = SCALE_NONE, .rotation = of->rotation}, width, height);
    view.picture = turn(place, of->rotation, width, height);
    return view;
}

box_t view_turn_box(const struct view *view, box_t dense)
{
    box_t bounds = view_dense_bounds(view);
    return turn(dense, view->rotation, box_width(bounds), box_height(bounds));
}

box_t view_box_to_panel(const struct view *view, box_t screen_box)
{
    box_t box = view_turn_box(view, box_to_dense(screen_box, view->density));
    int dense_width = box_width(view_dense_bounds(view));
    int dense_height = box_height(view_dense_bounds(view));
    int reach = view->smooth; /* a smoothed pixel tints its neighbours */
    int64_t width = box_width(view->picture);
    int64_t height = box_height(view->picture);
    box_t scaled = {
        (int)((box.x1 - reach) * width / dense_width),
        (int)((box.y1 - reach) * height / dense_height),
        (int)(((box.x2 + reach) * width + dense_width - 1) / dense_width),
        (int)(((box.y2 + reach) * height + dense_height - 1) / dense_height),
    };
    scaled = box_move(scaled, view->picture.x1, view->picture.y1);
    return box_intersect(scaled, view_visible_picture(view));
}

bool view_point_to_screen(const struct view *view, int *x, int *y)
{
    if (!box_contains(view_visible_picture(view), box_at(*x, *y, 1, 1)))
        return false;
    box_t point = box_at(
        view_nearest(*x - view->picture.x1, box_width(view->picture), view->turned_width),
        view_nearest(*y - view->picture.y1, box_height(view->picture), view->turned_height), 1, 1);
    bool swapped = view->rotation % 180;
    point = turn(point, (360 - view->rotation) % 360,
                 swapped ? view->turned_height : view->turned_width,
                 swapped ? view->turned_width : view->turned_height);
    *x = point.x1;
    *y = point.y1;
    return true;
}
