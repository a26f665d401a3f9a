#include "render/text/harfbuzz.h"

#include "render/memory.h"

#include <dlfcn.h>
#include <errno.h>
#include <string.h>

#define LIBRARY_MEMORY (8 * MIB) /* more than the libraries take; GLib aborts for want of any */

struct hb hb;

static bool find_functions(void *library)
{
#define ENTRY(name) {"hb_" #name, &hb.name},
    static const struct {
        const char *name;
        void *pointer;
    } functions[] = {HB_FUNCTIONS(ENTRY)};
    for (size_t i = 0; i < ARRAY_LENGTH(functions); i++) {
        void *function = dlsym(library, functions[i].name);
        if (!function)
            return false;
        memcpy(functions[i].pointer, &function, sizeof function);
    }
    return true;
}

int harfbuzz_load(struct cause *cause)
{
    static bool is_loaded;
    if (is_loaded)
        return 0;
    if (!memory_is_available(LIBRARY_MEMORY))
        return FAIL_NO_MEMORY(cause);
    void *library = dlopen("libharfbuzz.so.0", RTLD_NOW);
    if (!library || !find_functions(library))
        return FAIL(cause, -ELIBACC, "shaping needs the package libharfbuzz0b: %s", dlerror());
    /* HarfBuzz tries only once to make these, so let that be while there is memory. */
    hb.unicode_funcs_get_default();
    is_loaded = true;
    return 0;
}
