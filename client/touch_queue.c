#include "client/touch_queue.h"

static MD_Touch *touch_at(struct md_touch_queue *queue, unsigned index)
{
    return &queue->touches[(queue->first + index) % MD_TOUCH_QUEUE_SIZE];
}

/* A Move that still waits is out of date, and the last place is kept for an Up. */
static void append(struct md_touch_queue *queue, MD_TouchPhase phase)
{
    if (queue->count > 0 && touch_at(queue, queue->count - 1U)->phase == MD_Touch_Move)
        queue->count--;
    queue->latest.phase = phase;
    queue->is_pressed = phase != MD_Touch_Up;
    if (phase == MD_Touch_Up || queue->count + 2U <= MD_TOUCH_QUEUE_SIZE)
        *touch_at(queue, queue->count++) = queue->latest;
    else if (phase == MD_Touch_Down)
        queue->is_pressed = false;
}

void md_touch_queue_release(struct md_touch_queue *queue)
{
    queue->latest.is_on_area = false;
    if (queue->is_pressed)
        append(queue, MD_Touch_Up);
}

void md_touch_queue_add(struct md_touch_queue *queue, const struct md_touch *event)
{
    MD_Touch *latest = &queue->latest;
    if (event->phase == MD_TOUCH_DOWN) {
        md_touch_queue_release(queue);
        latest->area = event->area;
    } else if (!queue->is_pressed) {
        return;
    }
    latest->x = event->x;
    latest->y = event->y;
    latest->is_on_area = event->area != MD_WITHOUT_AREA && event->area == latest->area;
    append(queue, (MD_TouchPhase)event->phase);
}

bool md_touch_queue_take(struct md_touch_queue *queue, MD_Touch *touch)
{
    if (queue->count == 0)
        return false;
    *touch = *touch_at(queue, 0);
    queue->first = (uint8_t)((queue->first + 1U) % MD_TOUCH_QUEUE_SIZE);
    queue->count--;
    return true;
}
