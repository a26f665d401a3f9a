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

static bool is_on_screen(const struct screen *screen, uint64_t x, uint64_t y)
{
    return x < (uint64_t)screen->width && y < (uint64_t)screen->height;
}

/* NULL if the host would hear of a finger that comes down there. */
static const char *why_ignored(const struct web *web, uint64_t x, uint64_t y)
{
    const struct display *display = web->display;
    enum host_state host = pump_host_state(web->pump);
    if (!display->family->touch)
        return "this model has no touch panel";
    if (!is_on_screen(display->screen, x, y))
        return "that place is not on the screen";
    if (host == HOST_ABSENT)
        return "no host is connected";
    if (finger_would_uncover(display))
        return "the screen is covered until the host sends a command";
    if (display->finger.is_ignored)
        return "the host has not turned touch reports on";
    return host == HOST_STALLED ? "the host does not read its replies" : NULL;
}

static cJSON *describe_place(const struct web *web, uint64_t x, uint64_t y)
{
    struct display *display = web->display;
    const char *reason = why_ignored(web, x, y);
    cJSON *json = cJSON_CreateObject();
    cJSON_AddItemToObject(json, "ignored",
                          reason ? cJSON_CreateString(reason) : cJSON_CreateNull());
    if (display->family->area_at && is_on_screen(display->screen, x, y)) {
        bool has_areas;
        int area = display->family->area_at(display, (int)x, (int)y, &has_areas);
        cJSON_AddItemToObject(json, "area",
                              area < 0 ? cJSON_CreateNull() : cJSON_CreateNumber(area));
        cJSON_AddBoolToObject(json, "hasAreas", has_areas);
    }
    return json;
}

enum MHD_Result serve_touch_query(struct request *request)
{
    return respond_json(request, describe_place(request->web, request_number(request, "x"),
                                                request_number(request, "y")));
}

enum MHD_Result serve_touch(struct request *request)
{
    struct web *web = request->web;
    const struct display *display = web->display;
    uint64_t x = request_number(request, "x");
    uint64_t y = request_number(request, "y");
    if (!display->family->touch)
        return respond_error(request, MHD_HTTP_NOT_FOUND, "this model has no touch panel");
    if (!is_on_screen(display->screen, x, y))
        return respond_error(request, MHD_HTTP_BAD_REQUEST, "x and y must be on the screen");
    enum touch_phase phase = phase_of(request);
    cJSON *json = describe_place(web, x, y);
    pump_touch(web->pump, phase, (int)x, (int)y);
    timer_set(&web->pointer_timer,
              phase == TOUCH_DOWN || phase == TOUCH_MOVE ? clock_now() + PATIENCE : NEVER);
    return respond_json(request, json);
}
