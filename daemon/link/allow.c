#include "daemon/link/allow.h"

#include "base/language.h"

#include <errno.h>
#include <string.h>

static bool bit_at(const struct address *address, unsigned index)
{
    const uint8_t *bytes = address->any.sa_family == AF_INET6
                               ? address->v6.sin6_addr.s6_addr
                               : (const uint8_t *)&address->v4.sin_addr;
    return bytes[index / 8] & 0x80 >> index % 8;
}

static bool network_has(const struct network *network, const struct address *address)
{
    if (network->address.any.sa_family != address->any.sa_family)
        return false;
    for (unsigned i = 0; i < network->prefix; i++)
        if (bit_at(&network->address, i) != bit_at(address, i))
            return false;
    return true;
}

static int parse_network(struct network *network, const char *text, size_t length,
                         struct cause *cause)
{
    struct address *address = &network->address;
    const char *slash = memchr(text, '/', length);
    struct word host = {text, slash ? (size_t)(slash - text) : length, false};
    /* No port follows here, so an IPv6 address can do without its brackets. */
    struct phrase bracketed = phrase("[%.*s]", (int)host.length, host.text);
    if (!address_parse_host(address, host) && !address_parse_host(address, word_of(bracketed.text)))
        return FAIL(cause, -EINVAL,
                    _("'%s' is no address or network, such as 192.168.1.50 or 192.168.1.0/24"),
                    excerpt(text, length).text);
    *address = address_unmapped(address);
    unsigned most = address->any.sa_family == AF_INET6 ? 128 : 32;
    int64_t prefix = most;
    if (slash && word_to_integer(&(struct word){slash + 1, length - host.length - 1, false}, 0,
                                 most, &prefix) < 0)
        return FAIL(cause, -EINVAL, _("expected 0 to %u bits after the slash"), most);
    network->prefix = (unsigned)prefix;
    for (unsigned i = network->prefix; i < most; i++)
        if (bit_at(address, i))
            return FAIL(
                cause, -EINVAL,
                _("%s is one host of a network; leave out the /%u, or give the network's first "
                  "address"),
                address_host_name(address).text, network->prefix);
    return 0;
}

int allow_list_add(struct allow_list *list, const char *text, struct cause *cause)
{
    while (*text) {
        size_t length = strcspn(text, ", ");
        if (list->count == ALLOW_LIMIT)
            return FAIL(cause, -EINVAL, _("the limit is %d addresses and networks"), ALLOW_LIMIT);
        if (parse_network(&list->networks[list->count], text, length, cause) < 0)
            return -EINVAL;
        list->count++;
        text += length + strspn(text + length, ", ");
    }
    return 0;
}

static bool can_reach(const struct network *network, const struct address *listening)
{
    bool takes_both_families =
        listening->any.sa_family == AF_INET6 && IN6_IS_ADDR_UNSPECIFIED(&listening->v6.sin6_addr);
    if (network->address.any.sa_family != listening->any.sa_family)
        return takes_both_families;
    return !address_is_loopback(listening) || address_is_loopback(&network->address) ||
           network_has(network, listening);
}

int allow_list_check(const struct allow_list *list, const struct address *listening,
                     struct cause *cause)
{
    if (list->count == 0 && address_is_loopback(listening))
        return 0;
    if (list->count == 0)
        return FAIL(cause, -EINVAL,
                    "--listen on an address other than loopback needs --allow, with the hosts that "
                    "may connect");
    for (size_t i = 0; i < list->count; i++)
        if (can_reach(&list->networks[i], listening))
            return 0;
    return FAIL(cause, -EINVAL, _("no host of --allow can reach %s; listen on %s:%u"),
                address_name(listening).text,
                list->networks->address.any.sa_family == AF_INET6 ? "[::]" : "0.0.0.0",
                address_port(listening));
}

bool allow_list_admits(const struct allow_list *list, const struct address *peer)
{
    for (size_t i = 0; i < list->count; i++)
        if (network_has(&list->networks[i], peer))
            return true;
    return list->count == 0;
}
