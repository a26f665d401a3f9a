/* The texts that can be seen, as JSON. */
#include "daemon/web/internal.h"

#include "base/unicode.h"

#include <stdlib.h>
#include <string.h>

/* For programs, so they are neither translated nor filled in. The start-up script's marks are no
 * doubt of the whole picture, since each text has its own. */
static const char *const phrases[DOUBT_HOST_OFF + 1] = {
    [DOUBT_MISFIT] = "The start-up script does not fit",
    [DOUBT_SILENCE] = "The machine has sent no command",
    [DOUBT_OLD] = "This picture is old",
    [DOUBT_HOST_OFF] = "The machine is off",
};

static void add_text(cJSON *array, const struct seen_text *seen, bool doubts_all)
{
    cJSON *json = json_append_object(array);
    char *composed; /* as it is drawn */
    unicode_compose(seen->text, strlen(seen->text), &composed);
    cJSON_AddStringToObject(json, "text", composed ? composed : seen->text);
    free(composed);
    cJSON_AddNumberToObject(json, "x", seen->box.x1);
    cJSON_AddNumberToObject(json, "y", seen->box.y1);
    cJSON_AddNumberToObject(json, "width", box_width(seen->box));
    cJSON_AddNumberToObject(json, "height", box_height(seen->box));
    cJSON_AddBoolToObject(json, "unconfirmed", seen->is_unconfirmed || doubts_all);
}

enum MHD_Result serve_texts(struct request *request)
{
    const struct display *display = request->web->display;
    const struct own_doubt *own;
    uint64_t changes_at;
    enum doubt doubt = display_gravest_doubt(display, clock_now(), &changes_at, &own);
    const char *words = own ? own->cause : phrases[doubt];
    bool is_demo = display->tasks[ORIGIN_DEMO].active;
    if (is_demo)
        words = "This is the demo";

    struct text_list list = {0};
    display_list_texts(display, &list);
    cJSON *json = list.lacked_memory ? NULL : cJSON_CreateObject();
    cJSON *texts = cJSON_AddArrayToObject(json, "texts");
    for (size_t i = 0; i < list.count; i++)
        add_text(texts, &list.items[i], is_demo || doubt >= DOUBT_SILENCE);
    text_list_clear(&list);
    if (words)
        cJSON_AddStringToObject(json, "doubt", words);
    else
        cJSON_AddNullToObject(json, "doubt");
    return respond_json(request, json);
}
