/* Where the workbench listens, and whom it lets in. */
#pragma once

#include "base/cause.h"

#include <netinet/in.h>
#include <stdbool.h>

struct web_address {
    union {
        struct sockaddr any;
        struct sockaddr_in v4;
        struct sockaddr_in6 v6;
    };
};

struct web_options {
    bool enabled;
    struct web_address address;
    const char *token;
    bool takes_uploads;
};

struct web_url {
    char text[80];
};

/* [ADDRESS:]PORT, with an IPv6 address in brackets. */
int web_address_parse(struct web_address *address, const char *text, struct cause *cause);
int web_options_check(const struct web_options *options, struct cause *cause);

/* Returns a listening socket, and fills in the port if it was 0. */
int web_address_listen(struct web_address *address, struct cause *cause);
struct web_url web_address_url(const struct web_address *address);

/* A name that a stranger's DNS could point here is not ours. */
bool web_host_is_ours(const struct web_address *bound, const char *host_header);
