#include "render/screen_density.h"

#include "render/layer_density.h"

#include <errno.h>
#include <stdlib.h>

/* The background, the frame, its cover and its turned copy, and the renderer's caches. */
#define SCREENS_BESIDE_THE_LAYERS 10

#define MAX_SHEETS (SCREEN_MAX_LAYERS + 2)

/* Everything that has pixels. */
static size_t list_sheets(const struct screen *screen, struct layer *sheets[MAX_SHEETS])
{
    size_t count = 0;
    for (; count < screen->layer_count; count++)
        sheets[count] = screen->layers[count];
    sheets[count++] = screen->frame;
    if (screen->cover)
        sheets[count++] = screen->cover;
    return count;
}

static int raise_all(struct layer *sheets[], size_t count, int density)
{
    uint32_t *blanks[MAX_SHEETS];
    for (size_t i = 0; i < count; i++) {
        blanks[i] = layer_allocate_pixels(layer_bounds(sheets[i]), density);
        if (!blanks[i]) {
            while (i > 0)
                free(blanks[--i]);
            return -ENOMEM;
        }
    }
    for (size_t i = 0; i < count; i++)
        layer_raise_density(sheets[i], density, blanks[i]);
    return 0;
}

int screen_set_density(struct screen *screen, int density)
{
    if (density == screen->density)
        return 0;
    struct layer *sheets[MAX_SHEETS];
    size_t count = list_sheets(screen, sheets);
    /* Unless it is frozen, the frame will be composed anew, so there is nothing to convert. */
    screen->frame->inked = screen->frozen ? screen_bounds(screen) : (box_t){0};
    if (density > screen->density && raise_all(sheets, count, density) < 0)
        return -ENOMEM;
    for (size_t i = 0; density < screen->density && i < count; i++)
        layer_lower_density(sheets[i], density);
    screen->density = density;
    screen_invalidate(screen);
    return 0;
}

bool screen_fits_density(const struct screen *screen, int density, box_t place,
                         const struct layer *replaced, size_t budget)
{
    int longest_side = max_int(box_width(place), box_height(place));
    for (size_t i = 0; i < screen->layer_count; i++)
        if (screen->layers[i] != replaced)
            longest_side =
                max_int(longest_side, max_int(screen->layers[i]->width, screen->layers[i]->height));
    uint64_t pixels = screen_layer_pixels(screen) + box_area(place) +
                      (uint64_t)box_area(screen_bounds(screen)) * SCREENS_BESIDE_THE_LAYERS;
    if (replaced)
        pixels -= box_area(layer_bounds(replaced));
    return density == 1 || (longest_side * density <= LAYER_SIDE_LIMIT &&
                            pixels * area_to_dense(sizeof(uint32_t), density) <= budget);
}

static void set_highest_density(struct screen *screen, int density, box_t place,
                                const struct layer *replaced)
{
    while (!screen_fits_density(screen, density, place, replaced, screen->density_budget) ||
           screen_set_density(screen, density) < 0)
        density--;
}

void screen_adopt_density(struct screen *screen)
{
    if (screen->wanted_density > 0)
        set_highest_density(screen, screen->wanted_density, (box_t){0}, NULL);
}

void screen_make_room(struct screen *screen, box_t place, const struct layer *replaced)
{
    set_highest_density(screen, screen->density, place, replaced);
}
