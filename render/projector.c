#include "render/projector.h"

#include "render/cell_look.h"
#include "render/layer_density.h"

#include <stdlib.h>

/* Scaled pixel i lies between source pixels `indices[i]` and the next, `weights[i]` / 256 along. */
struct taps {
    uint16_t *indices;
    uint8_t *weights;
};

struct projector {
    const struct screen *screen;
    struct view view;
    /* The frame, turned and at the view's density, with a spare pixel. NULL if it is so already. */
    uint32_t *turned;
    struct taps columns, rows;
    /* Smoothing is done in two passes. The first stretches source rows, and the last two are kept
     * for the second. */
    uint32_t *stretched[2];
    int stretched_row[2];
    uint32_t *mixed, *dimmed, *dithered, *black;
    bool *cell_scratch;
};

static struct taps make_taps(int scaled_size, int source_size, bool smooth)
{
    struct taps taps = {.indices = calloc((size_t)scaled_size, sizeof(uint16_t) + sizeof(uint8_t))};
    if (!taps.indices)
        return taps;
    taps.weights = (uint8_t *)(taps.indices + scaled_size);
    for (int i = 0; i < scaled_size; i++) {
        int position = view_nearest(i, scaled_size, source_size) * 256;
        if (smooth)
            position = view_nearest(i, scaled_size, source_size * 256) - 128;
        position = clamp_int(position, 0, (source_size - 1) * 256);
        taps.indices[i] = (uint16_t)(position / 256);
        taps.weights[i] = (uint8_t)(position % 256);
    }
    return taps;
}

struct projector *projector_create(const struct screen *screen, const struct view *view)
{
    struct projector *projector = malloc(sizeof *projector);
    if (!projector)
        return NULL;
    size_t width = (size_t)box_width(view->panel);
    box_t dense = view_dense_bounds(view);
    bool needs_copy = view->rotation != 0 || view->density != screen->density;
    *projector = (struct projector){
        .screen = screen,
        .view = *view,
        .turned = needs_copy ? calloc(box_area(dense) + 1, sizeof(uint32_t)) : NULL,
        .columns = make_taps(box_width(view->picture), box_width(dense), view->smooth),
        .rows = make_taps(box_height(view->picture), box_height(dense), view->smooth),
        .black = calloc(6 * width, sizeof(uint32_t)),
        .cell_scratch = calloc(width, sizeof(bool)),
    };
    if ((needs_copy && !projector->turned) || !projector->columns.indices ||
        !projector->rows.indices || !projector->black || !projector->cell_scratch) {
        projector_destroy(projector);
        return NULL;
    }
    row_tint(projector->black, OPAQUE, width);
    projector->mixed = projector->black + width;
    projector->dimmed = projector->black + 2 * width;
    projector->stretched[0] = projector->black + 3 * width;
    projector->stretched[1] = projector->black + 4 * width;
    projector->dithered = projector->black + 5 * width;
    projector_update(projector, screen_bounds(screen));
    return projector;
}

void projector_destroy(struct projector *projector)
{
    if (!projector)
        return;
    free(projector->turned);
    free(projector->columns.indices);
    free(projector->rows.indices);
    free(projector->black);
    free(projector->cell_scratch);
    free(projector);
}

static ptrdiff_t turned_offset(const struct view *view, int x, int y)
{
    box_t pixel = view_turn_box(view, box_at(x, y, 1, 1));
    return (ptrdiff_t)pixel.y1 * box_width(view_dense_bounds(view)) + pixel.x1;
}

void projector_update(struct projector *projector, box_t screen_box)
{
    enum { STRIP = 32 }; /* columns at a time, so that the rows written stay in the cache */
    if (!projector->turned)
        return;
    const struct view *view = &projector->view;
    ptrdiff_t step = turned_offset(view, 1, 0) - turned_offset(view, 0, 0);
    box_t dense = box_to_dense(screen_box, view->density);
    uint32_t scratch[STRIP];
    for (int x = dense.x1; x < dense.x2; x += STRIP) {
        int count = min_int(STRIP, dense.x2 - x);
        for (int y = dense.y1; y < dense.y2; y++) {
            const uint32_t *from = layer_read_row(screen_shown(projector->screen), view->density, x,
                                                  y, count, scratch);
            uint32_t *to = projector->turned + turned_offset(view, x, y);
            for (int i = 0; i < count; i++)
                to[i * step] = from[i];
        }
    }
}

/* `count` pixels of a source row at the panel's scale, from the picture's column `first`. */
static const uint32_t *stretched_row(struct projector *projector, int row, int first, size_t count)
{
    const struct view *view = &projector->view;
    const uint32_t *source =
        projector->turned ? projector->turned : screen_shown(projector->screen)->pixels;
    int source_width = box_width(view_dense_bounds(view));
    source += (size_t)row * (size_t)source_width;
    if (box_width(view->picture) == source_width)
        return source + first;

    uint32_t *out = projector->stretched[row % 2];
    if (projector->stretched_row[row % 2] == row)
        return out;
    projector->stretched_row[row % 2] = row;
    const uint16_t *indices = projector->columns.indices + first;
    if (view->smooth)
        row_stretch(out, source, indices, projector->columns.weights + first, count);
    else
        for (size_t i = 0; i < count; i++)
            out[i] = source[indices[i]];
    return out;
}

static void *buffer_pixel(const struct scanout_buffer *buffer, int x, int y)
{
    return buffer->pixels + (size_t)y * buffer->pitch + (size_t)x * buffer->format.bytes;
}

static void draw_picture(struct projector *projector, const struct scanout_buffer *buffer,
                         box_t box, uint8_t brightness)
{
    box_t picture = projector->view.picture;
    int first = box.x1 - picture.x1;
    size_t count = (size_t)box_width(box);
    projector->stretched_row[0] = projector->stretched_row[1] = -1;
    const struct screen *screen = projector->screen;
    bool mixes_in_place =
        brightness == 255 && !screen->is_greyed && format_is_native(&buffer->format);
    bool dithers = buffer->format.bytes == 2 && !screen->dots && !screen_is_565(screen);
    bool has_cells = cell_look_applies(screen, &projector->view);
    struct cell_look look = {0};
    if (has_cells)
        look = cell_look_of_box(screen, &projector->view, box, &buffer->format, brightness,
                                projector->cell_scratch);
    for (int y = box.y1; y < box.y2; y++) {
        int index = projector->rows.indices[y - picture.y1];
        uint8_t weight = projector->rows.weights[y - picture.y1];
        void *out = buffer_pixel(buffer, box.x1, y);
        const uint32_t *row = stretched_row(projector, index, first, count);
        if (has_cells) { /* enlarged dots are never smoothed */
            cell_look_row(&look, projector->mixed, row, y);
            row = projector->mixed;
        } else if (weight != 0) {
            uint32_t *mixed = mixes_in_place ? out : projector->mixed;
            row_mix(mixed, row, stretched_row(projector, index + 1, first, count), weight, count);
            row = mixed;
        }
        if (screen->is_greyed) {
            row_grey(projector->mixed, row, count);
            row = projector->mixed;
        }
        if (brightness != 255) {
            row_dim(projector->dimmed, row, brightness, count);
            row = projector->dimmed;
        }
        if (dithers) {
            row_dither(projector->dithered, row, &buffer->format, box.x1, y, count);
            row = projector->dithered;
        }
        if (row != out)
            row_pack(out, &buffer->format, row, count);
    }
}

void projector_draw(struct projector *projector, const struct scanout_buffer *buffer,
                    box_t panel_box, uint8_t brightness)
{
    box_t panel = projector->view.panel;
    box_t picture = view_visible_picture(&projector->view);
    const box_t bars[] = {
        {0, 0, panel.x2, picture.y1},
        {0, picture.y2, panel.x2, panel.y2},
        {0, picture.y1, picture.x1, picture.y2},
        {picture.x2, picture.y1, panel.x2, picture.y2},
    };
    for (size_t i = 0; i < ARRAY_LENGTH(bars); i++) {
        box_t bar = box_intersect(bars[i], panel_box);
        for (int y = bar.y1; y < bar.y2 && bar.x1 < bar.x2; y++)
            row_pack(buffer_pixel(buffer, bar.x1, y), &buffer->format, projector->black,
                     (size_t)box_width(bar));
    }
    picture = box_intersect(picture, panel_box);
    if (!box_is_empty(picture))
        draw_picture(projector, buffer, picture, brightness);
}
