#include "render/layer.h"

#include "render/tiles.h"

#include <stdlib.h>
#include <string.h>

size_t layer_byte_count(box_t place, int density)
{
    return (area_to_dense(box_area(place), density) + 1) * sizeof(uint32_t);
}

uint32_t *layer_allocate_pixels(box_t place, int density)
{
    return calloc(layer_byte_count(place, density), 1);
}

struct layer *layer_create(uint8_t id, box_t place, int density)
{
    struct layer *layer = malloc(sizeof *layer);
    uint32_t *pixels = layer_allocate_pixels(place, density);
    struct ink_span *rows = id != 0 ? calloc((size_t)box_height(place), sizeof *rows) : NULL;
    if (!layer || !pixels || (id != 0 && !rows)) {
        free(layer);
        free(rows);
        free(pixels);
        return NULL;
    }
    *layer = (struct layer){
        .id = id,
        .visible = true,
        .x = place.x1,
        .y = place.y1,
        .width = box_width(place),
        .height = box_height(place),
        .inked_rows = rows,
        .density = density,
        .pixels = pixels,
    };
    return layer;
}

void layer_destroy(struct layer *layer)
{
    if (!layer)
        return;
    layer_drop_cairo(layer);
    tiles_forget(layer);
    free(layer->inked_rows);
    free(layer->pixels);
    free(layer);
}

void layer_note_ink(struct layer *layer, box_t box)
{
    tiles_note_change(layer, box);
    layer->inked = box_union(layer->inked, box);
    for (int y = box.y1; layer->inked_rows && y < box.y2; y++) {
        struct ink_span *row = &layer->inked_rows[y];
        row->x1 = (int16_t)(row->x2 == 0 ? box.x1 : min_int(row->x1, box.x1));
        row->x2 = (int16_t)max_int(row->x2, box.x2);
    }
}

void layer_erase(struct layer *layer, box_t box)
{
    box_t dense = box_to_dense(box, layer->density);
    tiles_note_change(layer, box);
    for (int y = dense.y1; y < dense.y2; y++)
        memset(layer_dense_pixel(layer, dense.x1, y), 0,
               (size_t)box_width(dense) * sizeof *layer->pixels);
    for (int y = box.y1; layer->inked_rows && y < box.y2; y++) {
        struct ink_span *row = &layer->inked_rows[y];
        if (row->x1 >= box.x1 && row->x2 <= box.x2)
            *row = (struct ink_span){0};
    }
    if (box_contains(box, layer->inked))
        layer->inked = (box_t){0};
}

void layer_copy(struct layer *layer, box_t to, int dx, int dy)
{
    box_t dense = box_to_dense(to, layer->density);
    for (int row = 0; row < box_height(dense); row++) {
        int y =
            dy > 0 ? dense.y2 - 1 - row : dense.y1 + row; /* each is read before it is written */
        memmove(layer_dense_pixel(layer, dense.x1, y),
                layer_dense_pixel(layer, dense.x1 - dx * layer->density, y - dy * layer->density),
                (size_t)box_width(dense) * sizeof *layer->pixels);
    }
}

void layer_forget_marks(struct layer *layer, box_t box)
{
    for (size_t i = 0; i < ARRAY_LENGTH(layer->marked.boxes); i++)
        if (!box_is_empty(box_intersect(layer->marked.boxes[i], box)))
            layer->marked.boxes[i] = (box_t){0};
}

void layer_drop_cairo(struct layer *layer)
{
    if (layer->cairo)
        cairo_destroy(layer->cairo);
    layer->cairo = NULL;
}

static bool cairo_works(cairo_t *cairo)
{
    return cairo && cairo_status(cairo) == CAIRO_STATUS_SUCCESS;
}

cairo_t *layer_cairo(struct layer *layer)
{
    if (cairo_works(layer->cairo))
        return layer->cairo;
    layer_drop_cairo(layer);
    box_t dense = layer_dense_bounds(layer);
    cairo_surface_t *surface = cairo_image_surface_create_for_data(
        (unsigned char *)layer->pixels, layer->id == 0 ? CAIRO_FORMAT_RGB24 : CAIRO_FORMAT_ARGB32,
        box_width(dense), box_height(dense), box_width(dense) * 4);
    layer->cairo = cairo_create(surface);
    cairo_surface_destroy(surface);
    return cairo_works(layer->cairo) ? layer->cairo : NULL;
}
