/* libcurl, loaded only for the commands that ask the workbench. It brings some thirty libraries
 * along, which the package and the card image can then do without. */
#pragma once

#include "base/cause.h"

#include <curl/curl.h>

#define LIBCURL_FUNCTIONS(X) \
    X(easy_cleanup) \
    X(easy_getinfo) \
    X(easy_init) \
    X(easy_perform) \
    X(easy_setopt) \
    X(easy_strerror)

#define LIBCURL_POINTER(name) __typeof__(curl_##name) *(name);

extern struct libcurl {
    LIBCURL_FUNCTIONS(LIBCURL_POINTER)
} libcurl;

int libcurl_load(struct cause *cause);
