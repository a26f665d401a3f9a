#include "daemon/web/mhd.h"

#include <dlfcn.h>
#include <errno.h>
#include <string.h>

struct mhd mhd;

static int fail_to_load(struct cause *cause)
{
    return FAIL(cause, -ENOENT, "the workbench needs the package libmicrohttpd12: %s", dlerror());
}

int mhd_load(struct cause *cause)
{
#define ENTRY(name) {"MHD_" #name, &mhd.name},
    static const struct {
        const char *name;
        void *pointer;
    } functions[] = {MHD_FUNCTIONS(ENTRY)};
    void *library = dlopen("libmicrohttpd.so.12", RTLD_NOW);
    if (!library)
        return fail_to_load(cause);
    for (size_t i = 0; i < ARRAY_LENGTH(functions); i++) {
        void *function = dlsym(library, functions[i].name);
        if (!function)
            return fail_to_load(cause);
        memcpy(functions[i].pointer, &function, sizeof function);
    }
    return 0;
}
