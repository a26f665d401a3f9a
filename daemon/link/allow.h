/* --allow: the addresses and networks whose hosts may connect. */
#pragma once

#include "daemon/link/address.h"

#define ALLOW_LIMIT 32

struct allow_list {
    struct network {
        struct address address;
        unsigned prefix; /* bits */
    } networks[ALLOW_LIMIT];
    size_t count;
};

/* Takes ADDRESS or ADDRESS/BITS, several with commas or spaces between them. */
int allow_list_add(struct allow_list *list, const char *text, struct cause *cause);

/* Fails if the list is missing where one is needed, or if nobody on it could connect. */
int allow_list_check(const struct allow_list *list, const struct address *listening,
                     struct cause *cause);

/* An empty list, which only loopback can have, admits all. The peer must be unmapped. */
bool allow_list_admits(const struct allow_list *list, const struct address *peer);
