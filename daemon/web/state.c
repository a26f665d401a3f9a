/* The display's layers, settings, counters, notice and commands, as JSON. */
#include "daemon/web/internal.h"

#include "base/encoding.h"
#include "base/language.h"
#include "protocol/notation.h"

#include <string.h>

static void add_setting(void *array, const char *name, const char *value)
{
    cJSON *json = json_append_object(array);
    cJSON_AddStringToObject(json, "name", name);
    json_add_text(json, "value", value);
}

static void add_display_settings(const struct display *display, struct setting_sink *sink)
{
    display->family->describe(display, sink);
    if (!display->screen->dots)
        setting_add(sink, "Density", "%d, in %s colour", display->screen->density,
                    screen_is_565(display->screen) ? "5-6-5" : "full");
    setting_add(sink, "Backlight", "%u", display->screen->backlight);
    setting_add(sink, "Strict", "%s", display->config.strict ? "yes" : "no");
    setting_add(sink, "Card", "%s", display->card.folder ? display->card.folder : "none");
}

static void add_screen(const struct screen *screen, cJSON *object)
{
    cJSON_AddNumberToObject(object, "width", screen->width);
    cJSON_AddNumberToObject(object, "height", screen->height);
    cJSON_AddBoolToObject(object, "frozen", screen->frozen);
    cJSON *layers = cJSON_AddArrayToObject(object, "layers");
    for (size_t i = 0; i < screen->layer_count; i++) {
        const struct layer *layer = screen->layers[i];
        cJSON *json = json_append_object(layers);
        cJSON_AddNumberToObject(json, "id", layer->id);
        cJSON_AddNumberToObject(json, "x", layer->x);
        cJSON_AddNumberToObject(json, "y", layer->y);
        cJSON_AddNumberToObject(json, "width", layer->width);
        cJSON_AddNumberToObject(json, "height", layer->height);
        cJSON_AddBoolToObject(json, "visible", layer->visible);
    }
}

void notice_to_json(const struct notice *notice, cJSON *object)
{
    if (!notice->is_due) {
        cJSON_AddNullToObject(object, "notice");
        return;
    }
    cJSON *json = cJSON_AddObjectToObject(object, "notice");
    cJSON_AddStringToObject(json, "cause", notice->advice.cause);
    cJSON_AddStringToObject(json, "cure", notice->advice.cure);
    cJSON *facts = cJSON_AddArrayToObject(json, "facts");
    for (size_t i = 0; i < notice->fact_count; i++)
        add_setting(facts, notice->facts[i].name, notice->facts[i].value);
}

void display_to_json(const struct display *display, cJSON *object)
{
    struct setting_sink sink = {add_setting, cJSON_AddArrayToObject(object, "settings")};
    add_display_settings(display, &sink);
    add_screen(display->screen, object);
}

void state_to_json(const struct web *web, cJSON *object)
{
    const struct display *display = web->display;
    const struct link *link = web->pump->link;
    const char *panel = web->panel ? panel_name(web->panel) : NULL;
    add_screen(display->screen, object);
    cJSON_AddBoolToObject(object, "demo", display->tasks[ORIGIN_DEMO].active);
    cJSON_AddBoolToObject(object, "busy", display->tasks[ORIGIN_WORKBENCH].active);
    cJSON_AddBoolToObject(object, "hostConnected", link && link->connected);
    cJSON_AddNumberToObject(object, "recordingProgress", recording_progress(web));

    struct setting_sink sink = {add_setting, cJSON_AddArrayToObject(object, "settings")};
    setting_add(&sink, "Link", "%s", link ? link->path : "none");
    setting_add(&sink, "Line", "%s", pump_line_name(web->pump).text);
    add_display_settings(display, &sink);
    setting_add(&sink, "Panel", "%s", panel ? panel : "none");

    cJSON *counters = cJSON_AddObjectToObject(object, "counters");
    json_add_count(counters, "commands", web->pump->trace.commands);
    json_add_count(counters, "refused", web->pump->trace.refused);
    json_add_count(counters, "bytes", link ? link->input.total : 0);
    json_add_count(counters, "droppedReplies", link ? link->dropped_replies : 0);
    json_add_count(counters, "panelFrames", web->panel ? panel_frame_count(web->panel) : 0);
    /* It is the cause of a silence, or of whatever else the panel's strip may say meanwhile. */
    const struct notice *mismatch = &web->mismatch.notice;
    bool is_overruled = web->notice->is_due && !web->notice->is_caption;
    notice_to_json(mismatch->is_due && !is_overruled ? mismatch : web->notice, object);
}

/* A caption is written for the machine's operator. The other notices are for its installer, and may
 * quote paths, addresses and the host's bytes, so a viewer is only told that there is one. */
static struct notice viewers_notice(const struct web *web)
{
    struct notice notice = {.is_due = web->notice->is_due};
    if (web->notice->is_caption) {
        notice.advice = web->notice->advice;
    } else if (web->notice->cause_is_public) {
        advice_set_cause(&notice.advice, "%s", web->notice->advice.cause);
    } else {
        advice_set_cause(&notice.advice, _("This may not be the machine's screen"));
        advice_add_cure(&notice.advice, _("The display has a message for its installer."));
    }
    return notice;
}

void viewers_state_to_json(const struct web *web, cJSON *object)
{
    struct notice notice = viewers_notice(web);
    cJSON_AddNumberToObject(object, "width", web->display->screen->width);
    cJSON_AddNumberToObject(object, "height", web->display->screen->height);
    cJSON_AddBoolToObject(object, "demo", web->display->tasks[ORIGIN_DEMO].active);
    notice_to_json(&notice, object);
}

struct hex_sink {
    struct byte_sink sink;
    struct phrase hex;
};

static int take_hex(struct byte_sink *sink, uint8_t byte, struct cause *cause)
{
    (void)cause;
    phrase_add_hex(&CONTAINER_OF(sink, struct hex_sink, sink)->hex, byte);
    return 0;
}

/* The bytes that a mono command's name spells: 1B 47 09 for ESC G 09. No name has quoted text. */
static struct phrase code_of(const char *name)
{
    struct hex_sink bytes = {.sink.take = take_hex};
    struct cause unused;
    notation_read(name, strlen(name), &bytes.sink, &unused);
    return bytes.hex;
}

enum MHD_Result serve_info(struct request *request)
{
    const struct display *display = request->web->display;
    cJSON *json = cJSON_CreateObject();
    cJSON_AddStringToObject(json, "run", request->web->updates.run);
    cJSON_AddStringToObject(json, "model", display->config.model.name);
    cJSON_AddBoolToObject(json, "dots", display->screen->dots);
    cJSON_AddBoolToObject(json, "touch", display->family->touch != NULL);
    cJSON_AddStringToObject(json, "example", display->example);
    cJSON *cell = cJSON_AddObjectToObject(json, "cell");
    cJSON_AddNumberToObject(cell, "width", display->screen->cells.across.pitch);
    cJSON_AddNumberToObject(cell, "height", display->screen->cells.down.pitch);
    cJSON_AddStringToObject(json, "ansi",
                            display->family->ansi ? display->family->ansi : KOREAN_ANSI);
    json_add_count(json, "recordingLimit", RECORDING_LIMIT);
    json_add_count(json, "uploadLimit", request->web->options->takes_uploads ? UPLOAD_LIMIT : 0);
    cJSON *commands = cJSON_AddArrayToObject(json, "commands");
    struct command_help help = {0};
    for (size_t i = 0; display->family->help(display, i, &help); i++) {
        cJSON *command = json_append_object(commands);
        cJSON_AddStringToObject(command, "name", help.name);
        cJSON_AddStringToObject(command, "usage", help.usage);
        cJSON_AddStringToObject(command, "summary", help.summary);
        cJSON_AddStringToObject(command, "code",
                                display->screen->dots ? code_of(help.name).text : "");
        cJSON_AddNumberToObject(command, "firstCell", help.first_cell);
    }
    return respond_json(request, json);
}
