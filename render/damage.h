/* What has to be redrawn: a pixman region that stays simple and survives a failed allocation. */
#pragma once

#include "render/box.h"

struct damage {
    pixman_region32_t region;
};

void damage_init(struct damage *damage);
void damage_finish(struct damage *damage);
void damage_clear(struct damage *damage);
void damage_add(struct damage *damage, box_t box);
bool damage_is_empty(const struct damage *damage);
const box_t *damage_boxes(const struct damage *damage, int *count);
