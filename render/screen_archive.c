#include "render/screen_archive.h"

#include "render/screen_density.h"
#include "render/tiles.h"

#include <errno.h>

/* Row by row, so that a layer with little on it is as cheap to compose as it was before. */
static void find_ink(struct screen *screen, struct layer *layer, int top, int bottom)
{
    box_t dense = box_to_dense((box_t){0, top, layer->width, bottom}, layer->density);
    for (int y = dense.y1; y < dense.y2; y++) {
        const uint32_t *row = layer_dense_pixel(layer, 0, y);
        box_t ink = {0, y, dense.x2, y + 1};
        while (ink.x1 < ink.x2 && row[ink.x1] == 0)
            ink.x1++;
        while (ink.x1 < ink.x2 && row[ink.x2 - 1] == 0)
            ink.x2--;
        screen_note_drawing(screen, layer, box_from_dense(ink, layer->density));
    }
}

static void archive_pixels(struct layer *layer, box_t ink, struct archive *archive)
{
    box_t rows = box_to_dense((box_t){0, ink.y1, layer->width, ink.y2}, layer->density);
    if (archive->tiles)
        tiles_archive(layer, ink, archive);
    else
        archive_block(archive, layer_dense_pixel(layer, 0, rows.y1),
                      box_area(rows) * sizeof *layer->pixels);
}

static void archive_content(struct screen *screen, struct layer *layer, struct archive *archive)
{
    screen_show_layer(screen, layer, archive_bool(archive, layer->visible));
    layer->is_provisional = archive_bool(archive, layer->is_provisional) && layer->id != 0;
    layer->has_plain_ink =
        !archive_has_format(archive, 7) || archive_bool(archive, layer->has_plain_ink);
    for (size_t i = 0; archive_has_format(archive, 7) && i < ARRAY_LENGTH(layer->marked.boxes);
         i++) {
        box_t *box = &layer->marked.boxes[i];
        box->x1 = archive_int(archive, box->x1, 0, layer->width);
        box->y1 = archive_int(archive, box->y1, 0, layer->height);
        box->x2 = archive_int(archive, box->x2, box->x1, layer->width);
        box->y2 = archive_int(archive, box->y2, box->y1, layer->height);
    }
    int top = archive_int(archive, layer->inked.y1, 0, layer->height);
    int bottom = archive_int(archive, layer->inked.y2, top, layer->height);
    archive_pixels(layer, (box_t){layer->inked.x1, top, layer->inked.x2, bottom}, archive);
    if (archive_is_loading(archive)) {
        struct tiles *tiles = layer->tiles;
        layer->tiles = NULL; /* finding the ink changes no tile */
        find_ink(screen, layer, top, bottom);
        layer->tiles = tiles;
    }
}

/* Loading adds the layer. Returns NULL if that fails. */
static struct layer *archive_place(struct screen *screen, size_t index, struct archive *archive)
{
    struct layer saved = archive_is_loading(archive) ? (struct layer){0} : *screen->layers[index];
    uint8_t id = (uint8_t)archive_int(archive, saved.id, 1, UINT8_MAX);
    int x = archive_int(archive, saved.x, INT16_MIN, INT16_MAX);
    int y = archive_int(archive, saved.y, INT16_MIN, INT16_MAX);
    int width = archive_int(archive, saved.width, 1, LAYER_SIDE_LIMIT);
    int height = archive_int(archive, saved.height, 1, LAYER_SIDE_LIMIT);
    if (!archive_is_loading(archive))
        return screen->layers[index];
    box_t place = box_at(x, y, width, height);
    if (!archive_require(
            archive,
            !screen_find_layer(screen, id) &&
                screen_layer_pixels(screen) + box_area(place) <= SCREEN_PIXEL_LIMIT &&
                screen_fits_density(screen, screen->density, place, NULL, DENSITY_BUDGET_LIMIT)))
        return NULL;
    struct layer *layer = screen_add_layer(screen, id, place);
    if (!layer)
        archive_fail(archive, -ENOMEM);
    return layer;
}

static void archive_density(struct screen *screen, struct archive *archive)
{
    int density = archive_int(archive, screen->density, 1, DENSITY_LIMIT);
    if (archive_require(archive, screen_fits_density(screen, density, (box_t){0}, NULL,
                                                     DENSITY_BUDGET_LIMIT)) &&
        screen_set_density(screen, density) < 0)
        archive_fail(archive, -ENOMEM);
}

void screen_archive(struct screen *screen, struct archive *archive)
{
    int quarter_turns = archive_int(archive, screen->orientation / 90, 0, 3);
    if (archive_is_loading(archive))
        screen_reset(screen, quarter_turns * 90);
    archive_density(screen, archive);
    screen->backlight = (uint8_t)archive_int(archive, screen->backlight, 0, UINT8_MAX);
    size_t count = (size_t)archive_int(archive, (int)screen->layer_count, 1, SCREEN_MAX_LAYERS);
    for (size_t i = 0; i < count && !archive->error; i++) {
        struct layer *layer = i == 0 ? screen->layers[0] : archive_place(screen, i, archive);
        if (layer)
            archive_content(screen, layer, archive);
    }
    screen->frozen = archive_bool(archive, screen->frozen);
    if (screen->frozen && archive_is_loading(archive))
        layer_erase(screen->frame, screen_bounds(screen));
    if (screen->frozen)
        archive_pixels(screen->frame, screen_bounds(screen), archive);
    else if (archive->tiles) /* a host that freezes it for each picture changes little of it */
        tiles_keep(screen->frame, archive->tiles);
}

size_t screen_count_changed_tiles(const struct screen *screen)
{
    size_t count = screen->frozen ? tiles_count_changed(screen->frame, screen_bounds(screen)) : 0;
    for (size_t i = 0; i < screen->layer_count; i++)
        count += tiles_count_changed(screen->layers[i], screen->layers[i]->inked);
    return count;
}
