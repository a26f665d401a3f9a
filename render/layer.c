#include "render/layer.h"

#include <stdlib.h>

struct layer *layer_create(uint8_t id, box_t place)
{
    struct layer *layer = malloc(sizeof *layer);
    uint32_t *pixels = calloc(box_area(place), sizeof *pixels);
    if (!layer || !pixels) {
        free(layer);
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
        .pixels = pixels,
    };
    return layer;
}

void layer_destroy(struct layer *layer)
{
    if (!layer)
        return;
    layer_drop_cairo(layer);
    free(layer->pixels);
    free(layer);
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
    cairo_surface_t *surface = cairo_image_surface_create_for_data(
        (unsigned char *)layer->pixels, layer->id == 0 ? CAIRO_FORMAT_RGB24 : CAIRO_FORMAT_ARGB32,
        layer->width, layer->height, layer->width * 4);
    layer->cairo = cairo_create(surface);
    cairo_surface_destroy(surface);
    return cairo_works(layer->cairo) ? layer->cairo : NULL;
}
