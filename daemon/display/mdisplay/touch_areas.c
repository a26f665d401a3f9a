#include "daemon/display/mdisplay/touch_areas.h"

#include <string.h>

void touch_areas_clear(struct touch_areas *areas)
{
    areas->defined.count = areas->shown.count = 0;
}

static void remove_at(struct touch_area_list *list, size_t index)
{
    list->count--;
    memmove(&list->areas[index], &list->areas[index + 1],
            (list->count - index) * sizeof *list->areas);
}

void touch_areas_define(struct touch_areas *areas, struct touch_area area)
{
    struct touch_area_list *list = &areas->defined;
    for (size_t i = list->count; i-- > 0;)
        if (list->areas[i].id == area.id)
            remove_at(list, i);
    if (!box_is_empty(area.box))
        list->areas[list->count++] = area;
}

void touch_areas_forget_layer(struct touch_areas *areas, uint8_t layer)
{
    struct touch_area_list *list = &areas->defined;
    for (size_t i = list->count; i-- > 0;)
        if (list->areas[i].layer == layer)
            remove_at(list, i);
}

static void show_layer(struct touch_areas *areas, const struct layer *layer, box_t bounds)
{
    for (size_t i = 0; i < areas->defined.count; i++) {
        struct touch_area area = areas->defined.areas[i];
        if (area.layer != layer->id)
            continue;
        area.box = box_move(box_intersect(area.box, layer_bounds(layer)), layer->x, layer->y);
        area.box = box_intersect(area.box, bounds);
        if (!box_is_empty(area.box))
            areas->shown.areas[areas->shown.count++] = area;
    }
}

void touch_areas_follow_screen(struct touch_areas *areas, const struct screen *screen)
{
    if (screen->frozen)
        return;
    areas->shown.count = 0;
    for (size_t i = 0; i < screen->layer_count; i++)
        if (screen->layers[i]->visible)
            show_layer(areas, screen->layers[i], screen_bounds(screen));
}

const struct touch_area *touch_areas_at(struct touch_areas *areas, const struct screen *screen,
                                        int x, int y)
{
    if (screen->cover) /* the keys cannot be seen */
        return NULL;
    touch_areas_follow_screen(areas, screen);
    for (size_t i = areas->shown.count; i-- > 0;)
        if (box_contains(areas->shown.areas[i].box, box_at(x, y, 1, 1)))
            return &areas->shown.areas[i];
    return NULL;
}

static void archive_list(struct touch_area_list *list, struct archive *archive)
{
    bool is_taken[TOUCH_AREA_LIMIT] = {false};
    list->count = (size_t)archive_int(archive, (int)list->count, 0, TOUCH_AREA_LIMIT);
    for (struct touch_area *area = list->areas; area < list->areas + list->count; area++) {
        int x = archive_int(archive, area->box.x1, INT16_MIN, INT16_MAX);
        int y = archive_int(archive, area->box.y1, INT16_MIN, INT16_MAX);
        int width = archive_int(archive, box_width(area->box), 1, UINT16_MAX);
        int height = archive_int(archive, box_height(area->box), 1, UINT16_MAX);
        area->box = box_at(x, y, width, height);
        area->id = (uint8_t)archive_int(archive, area->id, 0, UINT8_MAX);
        area->layer = (uint8_t)archive_int(archive, area->layer, 0, UINT8_MAX);
        archive_require(archive, !is_taken[area->id]);
        is_taken[area->id] = true;
    }
}

void touch_areas_archive(struct touch_areas *areas, const struct screen *screen,
                         struct archive *archive)
{
    archive_list(&areas->defined, archive);
    if (screen->frozen)
        archive_list(&areas->shown, archive);
}
