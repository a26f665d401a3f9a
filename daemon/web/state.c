/* The display's layers, settings, counters, commands and files, as JSON. */
#include "daemon/web/internal.h"

#include <fts.h>
#include <string.h>

#define FILE_LIMIT 1000 /* entries visited, so that a huge folder cannot hold up the link */

struct setting_list {
    struct setting_sink sink;
    cJSON *array;
};

static void add_setting(struct setting_sink *sink, const char *name, const char *value)
{
    cJSON *json = json_append_object(CONTAINER_OF(sink, struct setting_list, sink)->array);
    cJSON_AddStringToObject(json, "name", name);
    json_add_text(json, "value", value);
}

static void add_settings(const struct web *web, cJSON *array)
{
    const struct device *device = web->device;
    const struct link *link = web->pump->link;
    const char *panel = web->panel ? panel_name(web->panel) : NULL;
    struct line_settings line = pump_line(web->pump);
    struct setting_list list = {{add_setting}, array};
    setting_add(&list.sink, "Link", "%s", link ? link->path : "none");
    setting_add(&list.sink, "Line", "%s", line_name(&line).text);
    device->ops->describe(device, &list.sink);
    if (!device->screen->dots)
        setting_add(&list.sink, "Density", "%d, in %s colour", device->screen->density,
                    screen_is_565(device->screen) ? "5-6-5" : "full");
    setting_add(&list.sink, "Backlight", "%u", device->screen->backlight);
    setting_add(&list.sink, "Strict", "%s", device->options->strict ? "yes" : "no");
    setting_add(&list.sink, "Card", "%s", device->card.folder ? device->card.folder : "none");
    setting_add(&list.sink, "Panel", "%s", panel ? panel : "none");
}

static void add_counters(const struct web *web, cJSON *json)
{
    const struct link *link = web->pump->link;
    cJSON_AddNumberToObject(json, "commands", (double)web->device->trace.commands);
    cJSON_AddNumberToObject(json, "refused", (double)web->device->trace.refused);
    cJSON_AddNumberToObject(json, "bytes", link ? (double)link->input.total : 0);
    cJSON_AddNumberToObject(json, "droppedReplies", link ? (double)link->dropped_replies : 0);
    cJSON_AddNumberToObject(json, "panelFrames",
                            web->panel ? (double)panel_frame_count(web->panel) : 0);
}

static void add_layers(const struct screen *screen, cJSON *array)
{
    for (size_t i = 0; i < screen->layer_count; i++) {
        const struct layer *layer = screen->layers[i];
        cJSON *json = json_append_object(array);
        cJSON_AddNumberToObject(json, "id", layer->id);
        cJSON_AddNumberToObject(json, "x", layer->x);
        cJSON_AddNumberToObject(json, "y", layer->y);
        cJSON_AddNumberToObject(json, "width", layer->width);
        cJSON_AddNumberToObject(json, "height", layer->height);
        cJSON_AddBoolToObject(json, "visible", layer->visible);
    }
}

void state_to_json(const struct web *web, cJSON *object)
{
    const struct device *device = web->device;
    cJSON_AddNumberToObject(object, "width", device->screen->width);
    cJSON_AddNumberToObject(object, "height", device->screen->height);
    cJSON_AddBoolToObject(object, "demo", device->tasks[ORIGIN_DEMO].active);
    cJSON_AddBoolToObject(object, "busy", device->tasks[ORIGIN_WORKBENCH].active);
    cJSON_AddBoolToObject(object, "frozen", device->screen->frozen);
    cJSON_AddBoolToObject(object, "hostConnected", web->pump->link && web->pump->link->connected);
    add_layers(device->screen, cJSON_AddArrayToObject(object, "layers"));
    add_settings(web, cJSON_AddArrayToObject(object, "settings"));
    add_counters(web, cJSON_AddObjectToObject(object, "counters"));
}

enum MHD_Result serve_info(struct request *request)
{
    const struct device *device = request->web->device;
    cJSON *json = cJSON_CreateObject();
    cJSON_AddStringToObject(json, "model", device->options->model.name);
    cJSON_AddBoolToObject(json, "dots", device->screen->dots);
    cJSON_AddBoolToObject(json, "touch", device->ops->touch != NULL);
    cJSON_AddStringToObject(json, "example", device->ops->example);
    cJSON *commands = cJSON_AddArrayToObject(json, "commands");
    struct command_help help;
    for (size_t i = 0; device->ops->help(device, i, &help); i++) {
        cJSON *command = json_append_object(commands);
        cJSON_AddStringToObject(command, "name", help.name);
        cJSON_AddStringToObject(command, "usage", help.usage);
        cJSON_AddStringToObject(command, "summary", help.summary);
    }
    return respond_json(request, json);
}

enum MHD_Result serve_files(struct request *request)
{
    char *folders[] = {(char *)request->web->device->card.folder, NULL};
    FTS *walk =
        folders[0] ? fts_open(folders, FTS_PHYSICAL | FTS_COMFOLLOW | FTS_NOCHDIR, NULL) : NULL;
    cJSON *json = cJSON_CreateObject();
    cJSON *files = cJSON_AddArrayToObject(json, "files");
    size_t visited = 0;
    for (const FTSENT *entry; walk && visited < FILE_LIMIT && (entry = fts_read(walk)); visited++) {
        if (entry->fts_info != FTS_F)
            continue;
        const char *name = entry->fts_path + strlen(folders[0]);
        cJSON *file = json_append_object(files);
        json_add_text(file, "name", name + strspn(name, "/"));
        cJSON_AddNumberToObject(file, "size", (double)entry->fts_statp->st_size);
    }
    cJSON_AddBoolToObject(json, "complete", visited < FILE_LIMIT);
    if (walk)
        fts_close(walk);
    return respond_json(request, json);
}
