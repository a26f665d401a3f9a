#include "render/text/harfbuzz.h"

#include "base/library.h"
#include "render/memory.h"

#include <errno.h>

#define LIBRARY_MEMORY (8 * MIB) /* more than the libraries take; GLib aborts for want of any */

struct hb hb;

int harfbuzz_load(struct cause *cause)
{
#define ENTRY(name) {"hb_" #name, &hb.name},
    static const struct library_function functions[] = {HB_FUNCTIONS(ENTRY)};
    static bool is_loaded;
    if (is_loaded)
        return 0;
    if (!memory_is_available(LIBRARY_MEMORY))
        return FAIL_NO_MEMORY(cause);
    const char *problem = library_load("libharfbuzz.so.0", functions, ARRAY_LENGTH(functions));
    if (problem)
        return FAIL(cause, -ELIBACC, "shaping needs the package libharfbuzz0b: %s", problem);
    /* HarfBuzz tries only once to make these, so let that be while there is memory. */
    hb.unicode_funcs_get_default();
    is_loaded = true;
    return 0;
}
