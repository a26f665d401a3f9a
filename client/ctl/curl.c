#include "client/ctl/curl.h"

#include "base/library.h"

#include <errno.h>

struct libcurl libcurl;

int libcurl_load(struct cause *cause)
{
#define ENTRY(name) {"curl_" #name, &libcurl.name},
    static const struct library_function functions[] = {LIBCURL_FUNCTIONS(ENTRY)};
    const char *problem = library_load("libcurl.so.4", functions, ARRAY_LENGTH(functions));
    if (problem)
        return FAIL(cause, -ENOENT, "this command needs the package libcurl4: %s", problem);
    return 0;
}
