/* Where others on the network find this machine. DHCP may give or change that at any time. */
#pragma once

#include "daemon/config/options.h"

#include <systemd/sd-event.h>

struct own_address {
    struct phrase name; /* with the ports of the link and the workbench; empty without an address */
    void (*on_change)(struct own_address *own);

    const struct options *options;
    bool is_watched;
    sd_event_source *source;
};

/* The name is kept up only while it is watched. Otherwise the network's news wakes nobody. */
void own_address_watch(struct own_address *own, bool is_wanted);
