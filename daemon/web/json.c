#include "daemon/web/json.h"

#include "base/cause.h"

#include <inttypes.h>
#include <string.h>

void json_add_text(cJSON *object, const char *name, const char *untrusted)
{
    char text[1024];
    printable_copy(text, sizeof text, untrusted, strlen(untrusted));
    cJSON_AddStringToObject(object, name, text);
}

/* cJSON prints a number as a double and parses it back, which is slow for thousands. */
void json_add_count(cJSON *object, const char *name, uint64_t count)
{
    cJSON_AddRawToObject(object, name, phrase("%" PRIu64, count).text);
}

cJSON *json_append_object(cJSON *array)
{
    cJSON *object = array ? cJSON_CreateObject() : NULL;
    cJSON_AddItemToArray(array, object);
    return object;
}
