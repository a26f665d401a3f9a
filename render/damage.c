#include "render/damage.h"

/* Beyond this, keeping the region costs more than redrawing its gaps. */
#define MAX_BOXES 48

void damage_init(struct damage *damage)
{
    pixman_region32_init(&damage->region);
}

void damage_finish(struct damage *damage)
{
    pixman_region32_fini(&damage->region);
}

void damage_clear(struct damage *damage)
{
    pixman_region32_clear(&damage->region);
}

void damage_add(struct damage *damage, box_t box)
{
    if (box_is_empty(box))
        return;
    pixman_region32_t *region = &damage->region;
    box_t extents = box_union(*pixman_region32_extents(region), box);
    if (!pixman_region32_union_rect(region, region, box.x1, box.y1, (unsigned)box_width(box),
                                    (unsigned)box_height(box)) ||
        pixman_region32_n_rects(region) > MAX_BOXES)
        pixman_region32_reset(region, &extents);
}

bool damage_is_empty(const struct damage *damage)
{
    return !pixman_region32_not_empty(&damage->region);
}

const box_t *damage_boxes(const struct damage *damage, int *count)
{
    return pixman_region32_rectangles(&damage->region, count);
}
