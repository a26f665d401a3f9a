/* Where the workbench listens, and whom it lets in. */
#pragma once

#include "daemon/link/address.h"

struct web_address {
    struct address socket;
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

int web_options_check(const struct web_options *options, struct cause *cause);

/* Returns a listening socket, and fills in the port if it was 0. */
int web_address_listen(struct web_address *address, struct cause *cause);
struct web_url web_address_url(const struct web_address *address);

/* A name that a stranger's DNS could point here is not ours. */
bool web_host_is_ours(const struct web_address *bound, const char *host_header);
