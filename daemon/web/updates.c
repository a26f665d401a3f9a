/* The page asks for what has changed since its last answer, and the request waits until something
 * has. So each browser sets its own pace, and nothing is queued for a slow one. */
#include "daemon/web/internal.h"
#include "render/image/png_write.h"
#include "render/screen_picture.h"

#include <endian.h>
#include <stdlib.h>
#include <string.h>

/* A suspended request cannot tell that its browser has gone, so it is answered after this long. */
#define PATIENCE (10 * SECOND)

static void release_waiters(struct updates *updates)
{
    while (updates->waiter_count > 0)
        request_resume(updates->waiters[--updates->waiter_count]);
}

static void set_watching(struct web *web, bool watching)
{
    struct updates *updates = &web->updates;
    if (watching == updates->watching)
        return;
    updates->watching = web->device->trace.is_watched = watching;
    if (watching) {
        screen_watch(web->device->screen, &updates->watcher);
        updates->frame += DAMAGE_HISTORY + 1; /* what changed meanwhile is unknown */
    } else {
        screen_unwatch(web->device->screen, &updates->watcher);
    }
}

static void on_timer(struct timer *timer)
{
    struct web *web = CONTAINER_OF(timer, struct web, updates.timer);
    if (web->updates.waiter_count == 0) {
        set_watching(web, false);
        return;
    }
    release_waiters(&web->updates);
    timer_set(timer, clock_now() + PATIENCE);
}

int updates_init(struct web *web, sd_event *loop)
{
    return timer_init(&web->updates.timer, loop, on_timer);
}

void updates_finish(struct web *web)
{
    release_waiters(&web->updates);
    set_watching(web, false);
    timer_finish(&web->updates.timer);
}

void web_notify(struct web *web)
{
    web->updates.version++;
    release_waiters(&web->updates);
}

static enum MHD_Result wait_for_change(struct request *request)
{
    struct updates *updates = &request->web->updates;
    if (updates->waiter_count == WAITER_LIMIT) {
        request_resume(updates->waiters[0]);
        for (size_t i = 1; i < WAITER_LIMIT; i++)
            updates->waiters[i - 1] = updates->waiters[i];
        updates->waiter_count--;
    }
    updates->waiters[updates->waiter_count++] = request;
    return request_suspend(request);
}

static box_t changed_since(struct web *web, uint64_t frame)
{
    struct updates *updates = &web->updates;
    struct screen *screen = web->device->screen;
    screen_compose(screen);
    if (screen->backlight != updates->backlight)
        damage_add(&updates->watcher.damage, screen_bounds(screen));
    updates->backlight = screen->backlight;
    if (!damage_is_empty(&updates->watcher.damage)) {
        updates->damage[++updates->frame % DAMAGE_HISTORY] = updates->watcher.damage.region.extents;
        damage_clear(&updates->watcher.damage);
    }
    if (frame > updates->frame || updates->frame - frame > DAMAGE_HISTORY)
        return screen_bounds(screen);
    box_t box = {0};
    while (frame < updates->frame)
        box = box_union(box, updates->damage[++frame % DAMAGE_HISTORY]);
    return box_intersect(box, screen_bounds(screen));
}

static char *describe(struct request *request, box_t box, int density)
{
    const struct web *web = request->web;
    cJSON *json = cJSON_CreateObject();
    cJSON_AddNumberToObject(json, "version", (double)web->updates.version);
    cJSON_AddNumberToObject(json, "frame", (double)web->updates.frame);
    cJSON_AddNumberToObject(json, "density", density);
    cJSON *changed = cJSON_AddObjectToObject(json, "changed");
    cJSON_AddNumberToObject(changed, "x", box.x1);
    cJSON_AddNumberToObject(changed, "y", box.y1);
    cJSON_AddNumberToObject(changed, "width", box_width(box));
    cJSON_AddNumberToObject(changed, "height", box_height(box));
    state_to_json(web, json);
    journal_to_json(web, request_number(request, "trace"), json);
    char *text = cJSON_PrintUnformatted(json);
    cJSON_Delete(json);
    return text;
}

/* The body is a 32-bit length, that much JSON, and the changed box's pixels as B, G, R, A. With
 * dense=1, the box and its pixels are dense. */
enum MHD_Result serve_updates(struct request *request)
{
    struct web *web = request->web;
    set_watching(web, true);
    timer_set(&web->updates.timer, clock_now() + PATIENCE);
    if (!request->has_waited && request_number(request, "version") == web->updates.version)
        return wait_for_change(request);

    const struct screen *screen = web->device->screen;
    int density = request_number(request, "dense") == 1 ? screen->density : 1;
    box_t box = box_to_dense(changed_since(web, request_number(request, "frame")), density);
    char *json = describe(request, box, density);
    size_t json_length = json ? strlen(json) : 0;
    size_t json_words = json_length / 4 + 1;
    size_t words = 1 + json_words + box_area(box);
    uint32_t *body = json ? calloc(words, sizeof *body) : NULL;
    if (body) {
        body[0] = htole32((uint32_t)json_words * 4);
        memset(mempcpy(body + 1, json, json_length), ' ', json_words * 4 - json_length);
        screen_read_picture(screen, density, box, body + 1 + json_words);
    }
    free(json);
    return respond_bytes(request, "application/octet-stream", words * sizeof *body, body);
}

enum MHD_Result serve_screen_png(struct request *request)
{
    char *bytes = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&bytes, &size);
    const struct device *device = request->web->device;
    int density = options_snapshot_density(device->options);
    int result = stream ? screen_write_png(device->screen, density, stream) : -ENOMEM;
    if ((stream && fclose(stream) != 0) || result < 0) {
        free(bytes);
        bytes = NULL;
    }
    return respond_bytes(request, "image/png", size, bytes);
}
