#include "render/screen.h"

#include "render/compose.h"
#include "render/tiles.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

struct screen *screen_create(int width, int height, bool dots)
{
    struct screen *screen = malloc(sizeof *screen);
    if (!screen)
        return NULL;
    *screen = (struct screen){.width = width, .height = height, .dots = dots, .density = 1};
    damage_init(&screen->stale);
    screen->frame = layer_create(0, screen_bounds(screen), 1);
    if (!screen->frame || !screen_add_layer(screen, 0, screen_bounds(screen))) {
        screen_destroy(screen);
        return NULL;
    }
    screen_reset(screen, 0);
    return screen;
}

void screen_destroy(struct screen *screen)
{
    if (!screen)
        return;
    for (size_t i = 0; i < screen->layer_count; i++)
        layer_destroy(screen->layers[i]);
    damage_finish(&screen->stale);
    layer_destroy(screen->cover);
    layer_destroy(screen->frame);
    free(screen);
}

static void swap_sides(struct layer *layer)
{
    int width = layer->width;
    layer_drop_cairo(layer);
    tiles_forget(layer);
    layer->width = layer->height;
    layer->height = width;
    layer->inked = box_is_empty(layer->inked) ? layer->inked : layer_bounds(layer);
}

void screen_reset(struct screen *screen, int orientation)
{
    struct layer *background = screen->layers[0];
    while (screen->layer_count > 1)
        layer_destroy(screen->layers[--screen->layer_count]);
    screen_clear_layer(screen, background, layer_bounds(background));
    layer_forget_marks(background, layer_bounds(background));
    if ((orientation - screen->orientation) % 180 != 0) {
        swap_sides(background);
        swap_sides(screen->frame);
        if (screen->cover)
            swap_sides(screen->cover);
        screen->width = background->width;
        screen->height = background->height;
    }
    background->visible = true;
    screen->orientation = orientation;
    screen->frozen = false;
    screen->backlight = 255;
    for (struct screen_watcher *watcher = screen->watchers; watcher; watcher = watcher->next)
        damage_clear(&watcher->damage);
    damage_clear(&screen->stale);
    damage_add(&screen->stale, screen_bounds(screen));
}

static void mark_stale(struct screen *screen, const struct layer *layer, box_t box)
{
    if (layer->visible)
        damage_add(&screen->stale,
                   box_intersect(box_move(box, layer->x, layer->y), screen_bounds(screen)));
}

struct layer *screen_find_layer(const struct screen *screen, uint8_t id)
{
    for (size_t i = 0; i < screen->layer_count; i++)
        if (screen->layers[i]->id == id)
            return screen->layers[i];
    return NULL;
}

struct layer *screen_add_layer(struct screen *screen, uint8_t id, box_t place)
{
    struct layer *layer = layer_create(id, place, screen->density);
    if (layer)
        screen->layers[screen->layer_count++] = layer;
    return layer;
}

void screen_remove_layer(struct screen *screen, struct layer *layer)
{
    size_t kept = 0;
    for (size_t i = 0; i < screen->layer_count; i++)
        if (screen->layers[i] != layer)
            screen->layers[kept++] = screen->layers[i];
    screen->layer_count = kept;
    mark_stale(screen, layer, layer->inked);
    layer_destroy(layer);
}

struct layer *screen_replace_layer(struct screen *screen, struct layer *old, box_t place)
{
    struct layer *layer = layer_create(old->id, place, screen->density);
    if (!layer)
        return NULL;
    screen_remove_layer(screen, old);
    screen->layers[screen->layer_count++] = layer;
    return layer;
}

uint64_t screen_layer_pixels(const struct screen *screen)
{
    uint64_t pixels = 0;
    for (size_t i = 1; i < screen->layer_count; i++)
        pixels += box_area(layer_bounds(screen->layers[i]));
    return pixels;
}

void screen_mark_layers_provisional(struct screen *screen)
{
    for (size_t i = 1; i < screen->layer_count; i++)
        screen->layers[i]->is_provisional = true;
}

void screen_move_layer(struct screen *screen, struct layer *layer, int x, int y)
{
    mark_stale(screen, layer, layer->inked);
    layer->x = x;
    layer->y = y;
    mark_stale(screen, layer, layer->inked);
}

void screen_show_layer(struct screen *screen, struct layer *layer, bool visible)
{
    if (layer->visible == visible)
        return;
    layer->visible = true;
    mark_stale(screen, layer, layer->inked);
    layer->visible = visible;
}

void screen_clear_layer(struct screen *screen, struct layer *layer, box_t box)
{
    box = box_intersect(box, layer->inked);
    if (box_is_empty(box))
        return;
    layer_erase(layer, box);
    mark_stale(screen, layer, box);
}

void screen_scroll_layer(struct screen *screen, struct layer *layer, box_t box, int dx, int dy)
{
    box_t from = box_intersect(box, layer->inked);
    if (box_is_empty(from))
        return;
    box_t to = box_intersect(box_move(from, dx, dy), box_intersect(box, layer_bounds(layer)));
    if (!box_is_empty(to))
        layer_copy(layer, to, dx, dy);
    screen_note_drawing(screen, layer, to);
    box_t uncovered[4];
    box_subtract(from, to, uncovered);
    for (size_t i = 0; i < ARRAY_LENGTH(uncovered); i++)
        screen_clear_layer(screen, layer, uncovered[i]);
}

void screen_note_drawing(struct screen *screen, struct layer *layer, box_t box)
{
    box = box_intersect(box, layer_bounds(layer));
    if (box_is_empty(box))
        return;
    layer_note_ink(layer, box);
    mark_stale(screen, layer, box);
}

void screen_set_cells(struct screen *screen, const struct cell_grid *cells)
{
    if (memcmp(&screen->cells, cells, sizeof *cells) == 0)
        return;
    screen->cells = *cells;
    /* A new lit colour tints even the cells in which no pixel changes. */
    screen_invalidate(screen);
}

void screen_freeze(struct screen *screen, bool frozen)
{
    if (frozen)
        screen_compose(screen);
    screen->frozen = frozen;
}

static void tell_watchers(struct screen *screen, box_t box)
{
    for (struct screen_watcher *watcher = screen->watchers; watcher; watcher = watcher->next)
        damage_add(&watcher->damage, box);
}

int screen_cover(struct screen *screen)
{
    box_t bounds = screen_bounds(screen);
    screen_uncover(screen);
    screen_compose(screen);
    screen->cover = layer_create(0, bounds, screen->density);
    if (!screen->cover)
        return -ENOMEM;
    memcpy(screen->cover->pixels, screen->frame->pixels, layer_byte_count(bounds, screen->density));
    layer_note_ink(screen->cover, bounds);
    screen->cover_cells = screen->cells;
    return 0;
}

void screen_uncover(struct screen *screen)
{
    if (screen->cover)
        tell_watchers(screen, screen_bounds(screen));
    layer_destroy(screen->cover);
    screen->cover = NULL;
}

void screen_grey(struct screen *screen, bool is_greyed)
{
    if (is_greyed != screen->is_greyed)
        tell_watchers(screen, screen_bounds(screen));
    screen->is_greyed = is_greyed;
}

void screen_invalidate(struct screen *screen)
{
    damage_add(&screen->stale, screen_bounds(screen));
    tell_watchers(screen, screen_bounds(screen));
}

void screen_compose(struct screen *screen)
{
    if (screen->frozen)
        return;
    int count;
    const box_t *boxes = damage_boxes(&screen->stale, &count);
    for (int i = 0; i < count; i++) {
        compose_box(screen->frame, boxes[i], screen->layers, screen->layer_count,
                    screen_is_565(screen));
        tiles_note_change(screen->frame, boxes[i]);
        tell_watchers(screen, boxes[i]);
    }
    damage_clear(&screen->stale);
}

bool screen_is_blank(const struct screen *screen)
{
    const struct layer *shown = screen_shown(screen);
    size_t count = box_area(layer_dense_bounds(shown));
    uint32_t blank = screen->dots ? shown->pixels[0] : 0;
    for (size_t i = 0; i < count; i++)
        if ((shown->pixels[i] ^ blank) & 0xFFFFFF)
            return false;
    return true;
}

void screen_watch(struct screen *screen, struct screen_watcher *watcher)
{
    damage_init(&watcher->damage);
    watcher->next = screen->watchers;
    screen->watchers = watcher;
}

void screen_unwatch(struct screen *screen, struct screen_watcher *watcher)
{
    struct screen_watcher **link = &screen->watchers;
    while (*link != watcher)
        link = &(*link)->next;
    *link = watcher->next;
    damage_finish(&watcher->damage);
}

bool screen_has_news(const struct screen *screen, const struct screen_watcher *watcher)
{
    return !damage_is_empty(&watcher->damage) ||
           (!screen->frozen && !damage_is_empty(&screen->stale));
}
