#include "daemon/status/own_address.h"

#include <ifaddrs.h>
#include <linux/rtnetlink.h>
#include <net/if.h>
#include <string.h>
#include <unistd.h>

#define SELF_ASSIGNED_NETWORK 0xA9FE /* 169.254, which serves on a cable straight to a laptop */

/* How well an address serves someone who must type it. 0 is not at all. */
static int worth_of(const struct address *address)
{
    if (address_is_loopback(address))
        return 0;
    if (address->any.sa_family == AF_INET6)
        return IN6_IS_ADDR_LINKLOCAL(&address->v6.sin6_addr) ? 0 : 1;
    return ntohl(address->v4.sin_addr.s_addr) >> 16 == SELF_ASSIGNED_NETWORK ? 2 : 3;
}

static bool is_heard_by(const struct address *address, const struct address *listener)
{
    struct phrase bound = address_host_name(listener);
    return strcmp(bound.text, "::") == 0 ||
           (strcmp(bound.text, "0.0.0.0") == 0 && address->any.sa_family == AF_INET) ||
           strcmp(bound.text, address_host_name(address).text) == 0;
}

/* The best of the machine's addresses that reach the listener, with its port. Or empty. */
static struct phrase name_for(const struct ifaddrs *all, const struct address *listener)
{
    struct address best = {0};
    int best_worth = 0;
    for (const struct ifaddrs *one = all; one; one = one->ifa_next) {
        struct address address = {0};
        int family = one->ifa_addr ? one->ifa_addr->sa_family : AF_UNSPEC;
        if ((family != AF_INET && family != AF_INET6) || !(one->ifa_flags & IFF_UP))
            continue;
        memcpy(&address, one->ifa_addr, family == AF_INET ? sizeof address.v4 : sizeof address.v6);
        if (is_heard_by(&address, listener) && worth_of(&address) > best_worth) {
            best = address;
            best_worth = worth_of(&address);
        }
    }
    if (best_worth == 0)
        return (struct phrase){""};
    best.v4.sin_port = listener->v4.sin_port;
    return address_port(&best) ? address_name(&best) : address_host_name(&best);
}

static struct phrase look_up(const struct options *options)
{
    static const struct address anywhere = {.v6.sin6_family = AF_INET6};
    struct phrase link = {""};
    struct phrase web = {""};
    struct ifaddrs *all;
    if (getifaddrs(&all) < 0)
        return link;
    if (link_need(&options->link) == NEEDS_TCP_PORT)
        link = name_for(all, &options->link.tcp.address);
    if (options->web.enabled && address_port(&options->web.address))
        web = name_for(all, &options->web.address);
    if (!*link.text && !*web.text)
        link = name_for(all, &anywhere);
    freeifaddrs(all);
    return *web.text ? phrase("%s%shttp://%s", link.text, *link.text ? ", " : "", web.text) : link;
}

static int on_news(sd_event_source *source, int fd, uint32_t events, void *context)
{
    struct own_address *own = context;
    (void)source;
    (void)events;
    recv(fd, NULL, 0, 0); /* this drops the message: looking again is simpler than parsing it */
    own->name = look_up(own->options);
    own->on_change(own);
    return 0;
}

static void subscribe(struct own_address *own)
{
    struct sockaddr_nl news = {.nl_family = AF_NETLINK,
                               .nl_groups = RTMGRP_LINK | RTMGRP_IPV4_IFADDR | RTMGRP_IPV6_IFADDR};
    int fd = socket(AF_NETLINK, SOCK_RAW | SOCK_NONBLOCK | SOCK_CLOEXEC, NETLINK_ROUTE);
    if (fd < 0)
        return;
    if (bind(fd, (struct sockaddr *)&news, sizeof news) == 0 &&
        sd_event_add_io(SD_EVENT_DEFAULT, &own->source, fd, EPOLLIN, on_news, own) >= 0)
        sd_event_source_set_io_fd_own(own->source, true);
    else
        close(fd);
}

void own_address_watch(struct own_address *own, bool is_wanted)
{
    if (is_wanted == own->is_watched)
        return;
    own->is_watched = is_wanted;
    own->source = sd_event_source_disable_unref(own->source);
    if (!is_wanted)
        return;
    subscribe(own); /* first, so that no change falls between the two */
    own->name = look_up(own->options);
}
