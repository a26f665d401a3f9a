/* Touches that the program has yet to take. Each Down has its Up, whatever the line has lost. */
#pragma once

#include "client/mdisplay.h"
#include "protocol/mdisplay/wire.h"

#define MD_TOUCH_QUEUE_SIZE (sizeof(int) > 2 ? 64U : 8U)

struct md_touch_queue {
    MD_Touch touches[MD_TOUCH_QUEUE_SIZE];
    uint8_t first, count;
    bool is_pressed;
    MD_Touch latest; /* of the finger that is down */
};

/* A touch that finds no room for its Down and Up is left out whole. */
void md_touch_queue_add(struct md_touch_queue *queue, const struct md_touch *event);
bool md_touch_queue_take(struct md_touch_queue *queue, MD_Touch *touch);

/* For a finger whose Up will not come. */
void md_touch_queue_release(struct md_touch_queue *queue);
