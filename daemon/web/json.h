/* Additions to cJSON. As there, a NULL parent after a failed allocation is harmless. */
#pragma once

#include <cjson/cJSON.h>
#include <stdint.h>

void json_add_text(cJSON *object, const char *name, const char *untrusted);
void json_add_count(cJSON *object, const char *name, uint64_t count);
cJSON *json_append_object(cJSON *array);
