/* The emulated screen: a stack of layers, and the frame that they are composed into on demand. */
#pragma once

#include "render/damage.h"
#include "render/layer.h"

#define SCREEN_MAX_LAYERS 256
#define SCREEN_PIXEL_LIMIT (64 * MIB / sizeof(uint32_t)) /* of the layers above the background */

/* Someone who shows the frame, and what has changed since they last did. */
struct screen_watcher {
    struct damage damage;
    struct screen_watcher *next;
};

/* `count` cells of `pitch` pixels from the screen's edge. The first `blank` of each are no dots. */
struct cell_axis {
    int count, pitch, blank;
};

/* Where a character LCD's dots lie, and their colours. Other screens have no cells. */
struct cell_grid {
    struct cell_axis across, down;
    uint32_t lit, unlit; /* RRGGBB */
};

enum screen_colors { COLORS_AUTO, COLORS_565, COLORS_FULL };

struct screen {
    int width, height; /* as the host sees them */
    int orientation;   /* degrees that the picture is turned on the panel, clockwise */
    bool dots;         /* a mono model: colours stay exact, and scaling stays crisp */
    bool frozen;
    bool is_greyed; /* by the outputs; the frame keeps its colours */
    uint8_t backlight;
    struct layer *layers[SCREEN_MAX_LAYERS]; /* bottom first */
    size_t layer_count;
    struct layer *frame; /* opaque, upright, without the backlight; see screen_compose() */
    struct layer *cover; /* shown in the frame's place, unless it is NULL */
    struct cell_grid cells, cover_cells;
    enum screen_colors colors;
    int density;           /* of all of these; see screen_density.h */
    int wanted_density;    /* 0 leaves it as it is */
    size_t density_budget; /* bytes */
    struct damage stale;
    struct screen_watcher *watchers;
};

struct screen *screen_create(int width, int height, bool dots);
void screen_destroy(struct screen *screen);

/* Back to one black layer at full brightness. Allocates nothing, so it cannot fail. */
void screen_reset(struct screen *screen, int orientation);

struct layer *screen_find_layer(const struct screen *screen, uint8_t id);
struct layer *screen_add_layer(struct screen *screen, uint8_t id, box_t place);
void screen_remove_layer(struct screen *screen, struct layer *layer);

/* A blank layer with the same ID takes its place, on top. Without memory the old one stays. */
struct layer *screen_replace_layer(struct screen *screen, struct layer *old, box_t place);
uint64_t screen_layer_pixels(const struct screen *screen); /* above the background */
void screen_mark_layers_provisional(struct screen *screen);

void screen_move_layer(struct screen *screen, struct layer *layer, int x, int y);
void screen_show_layer(struct screen *screen, struct layer *layer, bool visible);
void screen_clear_layer(struct screen *screen, struct layer *layer, box_t box);

/* Moves the pixels within the box, and clears what they uncover. */
void screen_scroll_layer(struct screen *screen, struct layer *layer, box_t box, int dx, int dy);

/* Call after drawing inside `box`, which is in the layer's coordinates. */
void screen_note_drawing(struct screen *screen, struct layer *layer, box_t box);

/* Only panels show the cells: the frame stays a pixel a dot. Repeating a grid is no damage. */
void screen_set_cells(struct screen *screen, const struct cell_grid *cells);

/* While frozen, the frame stays as the layers were at the moment of freezing. */
void screen_freeze(struct screen *screen, bool frozen);

/* While covered, the outputs show the picture as it is now, whatever is drawn or frozen later. */
int screen_cover(struct screen *screen);
void screen_uncover(struct screen *screen);

void screen_grey(struct screen *screen, bool is_greyed);

/* Has everything composed and shown again. */
void screen_invalidate(struct screen *screen);

/* Brings the frame up to date, and passes what changed to every watcher. */
void screen_compose(struct screen *screen);

/* Whether the outputs show only black, or a mono model's bare glass. Compose first. */
bool screen_is_blank(const struct screen *screen);

void screen_watch(struct screen *screen, struct screen_watcher *watcher);
void screen_unwatch(struct screen *screen, struct screen_watcher *watcher);
bool screen_has_news(const struct screen *screen, const struct screen_watcher *watcher);

static inline box_t screen_bounds(const struct screen *screen)
{
    return box_at(0, 0, screen->width, screen->height);
}

static inline bool screen_is_565(const struct screen *screen)
{
    return !screen->dots && (screen->colors == COLORS_565 ||
                             (screen->colors == COLORS_AUTO && screen->density == 1));
}

/* What the outputs show. */
static inline const struct layer *screen_shown(const struct screen *screen)
{
    return screen->cover ? screen->cover : screen->frame;
}

static inline const struct cell_grid *screen_shown_cells(const struct screen *screen)
{
    return screen->cover ? &screen->cover_cells : &screen->cells;
}
