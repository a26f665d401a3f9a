/* An IPv4 or IPv6 address with its port, for the TCP link and the workbench. */
#pragma once

#include "base/words.h"

#include <netinet/in.h>

struct address {
    union {
        struct sockaddr any;
        struct sockaddr_in v4;
        struct sockaddr_in6 v6;
    };
};

/* Digits, or localhost. An IPv6 address stands in brackets. The port becomes 0. */
bool address_parse_host(struct address *address, struct word host);

/* [ADDRESS:]PORT, where the address defaults to 127.0.0.1. */
int address_parse(struct address *address, const char *text, struct cause *cause);

/* An IPv6 socket gives an IPv4 peer as ::ffff:a.b.c.d. This makes that a.b.c.d. */
struct address address_unmapped(const struct address *address);

bool address_is_loopback(const struct address *address);
unsigned address_port(const struct address *address);
struct phrase address_host_name(const struct address *address);
struct phrase address_name(const struct address *address); /* with the port */

/* False while no interface of this machine has it. */
bool address_is_local(const struct address *address);

/* Returns a listening socket or a negative errno, and fills in the port if it was 0. */
int address_listen(struct address *address);
