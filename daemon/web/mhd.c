#include "daemon/web/mhd.h"

#include "base/library.h"

#include <errno.h>

struct mhd mhd;

int mhd_load(struct cause *cause)
{
#define ENTRY(name) {"MHD_" #name, &mhd.name},
    static const struct library_function functions[] = {MHD_FUNCTIONS(ENTRY)};
    const char *problem = library_load("libmicrohttpd.so.12", functions, ARRAY_LENGTH(functions));
    if (problem)
        return FAIL(cause, -ENOENT, "the workbench needs the package libmicrohttpd12: %s", problem);
    return 0;
}
