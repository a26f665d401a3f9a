/* Where the workbench listens, and whom it lets in. */
#pragma once

#include "daemon/link/address.h"

struct web_options {
    bool enabled;
    struct address address;
    const char *token;
    bool takes_uploads;
    bool is_view_only;
};

int web_options_check(const struct web_options *options, struct cause *cause);
