#include "client/ctl/screen_texts.h"

#include "base/encoding.h"
#include "base/unicode.h"
#include "client/ctl/complain.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define PATH "/api/texts"
#define PRINT_LIMIT 100

static char *composed_copy(const char *text)
{
    char *composed = NULL;
    if (unicode_compose(text, strlen(text), &composed) < 0)
        return NULL;
    return composed ? composed : strdup(text);
}

char *screen_text_from_argument(const char *argument)
{
    if (*argument && utf8_is_valid(argument, strlen(argument)))
        return composed_copy(argument);
    complain(EXIT_USAGE, "the text is %s", *argument ? "not UTF-8" : "empty");
    return NULL;
}

static int coordinate(const cJSON *json, const char *name)
{
    const cJSON *number = cJSON_GetObjectItem(json, name);
    return number ? clamp_int(number->valueint, 0, UINT16_MAX) : 0;
}

static bool read_texts(struct screen_texts *texts, const cJSON *list)
{
    const cJSON *json;
    texts->items = calloc((size_t)cJSON_GetArraySize(list) + 1, sizeof *texts->items);
    if (!texts->items || !cJSON_IsArray(list))
        return false;
    cJSON_ArrayForEach(json, list)
    {
        const char *listed = cJSON_GetStringValue(cJSON_GetObjectItem(json, "text"));
        char *text = listed ? composed_copy(listed) : NULL;
        if (!text)
            return false;
        texts->items[texts->count++] =
            (struct screen_text){text, coordinate(json, "x") + coordinate(json, "width") / 2,
                                 coordinate(json, "y") + coordinate(json, "height") / 2,
                                 cJSON_IsTrue(cJSON_GetObjectItem(json, "unconfirmed"))};
    }
    return true;
}

bool screen_texts_fetch(struct screen_texts *texts, struct workbench *workbench)
{
    struct screen_texts fetched = {0};
    cJSON *json = workbench_ask_json(workbench, "GET", PATH, "texts");
    if (!json)
        return false;
    const char *doubt = cJSON_GetStringValue(cJSON_GetObjectItem(json, "doubt"));
    if (doubt)
        printable_copy(fetched.doubt.text, sizeof fetched.doubt.text, doubt, strlen(doubt));
    bool is_read = read_texts(&fetched, cJSON_GetObjectItem(json, "texts"));
    cJSON_Delete(json);
    screen_texts_finish(is_read ? texts : &fetched);
    if (is_read)
        *texts = fetched;
    else
        workbench_distrust(workbench, PATH);
    return is_read;
}

void screen_texts_finish(struct screen_texts *texts)
{
    for (size_t i = 0; i < texts->count; i++)
        free(texts->items[i].text);
    free(texts->items);
}

void screen_text_print(const struct screen_text *text)
{
    char printable[300];
    printable_copy(printable, sizeof printable, text->text, strlen(text->text));
    fprintf(stderr, "  '%s' at %d %d%s\n", printable, text->x, text->y,
            text->is_unconfirmed ? " (unconfirmed)" : "");
}

void screen_texts_print(const struct screen_texts *texts)
{
    if (*texts->doubt.text)
        fprintf(stderr, "The picture is in doubt: %s\n", texts->doubt.text);
    fputs(texts->count > 0 ? "The screen shows:\n" : "The screen shows no text.\n", stderr);
    for (size_t i = 0; i < min_size(texts->count, PRINT_LIMIT); i++)
        screen_text_print(&texts->items[i]);
    if (texts->count > PRINT_LIMIT)
        fprintf(stderr, "  and %zu more\n", texts->count - PRINT_LIMIT);
}
