/* The page's pointer as a finger. */
#include "daemon/web/internal.h"

/* The page repeats a press every second. One that has crashed or gone offline cannot lift it. */
#define PATIENCE (3 * SECOND)

static void on_silence(struct timer *timer)
{
    pump_touch(CONTAINER_OF(timer, struct web, pointer_timer)->pump, TOUCH_LOST, 0, 0);
}

void pointer_init(struct web *web)
{
    timer_init(&web->pointer_timer, on_silence);
}

static enum touch_phase phase_of(const struct request *request)
{
    if (request_number(request, "lost") == 1)
        return TOUCH_LOST;
    if (request_number(request, "up") == 1)
        return TOUCH_UP;
    return request_number(request, "moved") == 1 ? TOUCH_MOVE : TOUCH_DOWN;
}

enum MHD_Result serve_touch(struct request *request)
{
    struct web *web = request->web;
    const struct display *display = web->display;
    uint64_t x = request_number(request, "x");
    uint64_t y = request_number(request, "y");
    if (!display->family->touch)
        return respond_error(request, MHD_HTTP_NOT_FOUND, "this model has no touch panel");
    if (x >= (uint64_t)display->screen->width || y >= (uint64_t)display->screen->height)
        return respond_error(request, MHD_HTTP_BAD_REQUEST, "x and y must be on the screen");
    enum touch_phase phase = phase_of(request);
    pump_touch(web->pump, phase, (int)x, (int)y);
    timer_set(&web->pointer_timer,
              phase == TOUCH_DOWN || phase == TOUCH_MOVE ? clock_now() + PATIENCE : NEVER);
    return respond_json(request, cJSON_CreateObject());
}
