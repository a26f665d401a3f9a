#include "daemon/link/address.h"

#include "base/language.h"

#include <arpa/inet.h>
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static bool is_v6(const struct address *address)
{
    return address->any.sa_family == AF_INET6;
}

bool address_parse_host(struct address *address, struct word host)
{
    char text[INET6_ADDRSTRLEN + 2];
    bool has_brackets = host.length > 2 && host.text[0] == '[' && host.text[host.length - 1] == ']';
    if (word_is(&host, "localhost"))
        host = word_of("127.0.0.1");
    if (host.length >= sizeof text)
        return false;
    snprintf(text, sizeof text, "%.*s", (int)host.length - 2 * has_brackets,
             host.text + has_brackets);
    *address = (struct address){.v6.sin6_family = has_brackets ? AF_INET6 : AF_INET};
    return has_brackets ? inet_pton(AF_INET6, text, &address->v6.sin6_addr) == 1
                        : inet_pton(AF_INET, text, &address->v4.sin_addr) == 1;
}

int address_parse(struct address *address, const char *text, struct cause *cause)
{
    const char *colon = strrchr(text, ':');
    struct word host =
        colon ? (struct word){text, (size_t)(colon - text), false} : word_of("localhost");
    struct word port = word_of(colon ? colon + 1 : text);
    int64_t number;
    if (!address_parse_host(address, host) || word_to_integer(&port, 0, 65535, &number) < 0)
        return FAIL(cause, -EINVAL, _("expected PORT or ADDRESS:PORT, such as 8080 or [::1]:8080"));
    /* The port has the same offset in IPv4 and IPv6. */
    address->v4.sin_port = htons((uint16_t)number);
    return 0;
}

struct address address_unmapped(const struct address *address)
{
    if (!is_v6(address) || !IN6_IS_ADDR_V4MAPPED(&address->v6.sin6_addr))
        return *address;
    struct address plain = {.v4 = {.sin_family = AF_INET, .sin_port = address->v6.sin6_port}};
    memcpy(&plain.v4.sin_addr, &address->v6.sin6_addr.s6_addr[12], sizeof plain.v4.sin_addr);
    return plain;
}

bool address_is_loopback(const struct address *address)
{
    if (is_v6(address))
        return IN6_IS_ADDR_LOOPBACK(&address->v6.sin6_addr);
    return ntohl(address->v4.sin_addr.s_addr) >> 24 == IN_LOOPBACKNET;
}

unsigned address_port(const struct address *address)
{
    return ntohs(address->v4.sin_port);
}

struct phrase address_host_name(const struct address *address)
{
    struct phrase name = {""};
    inet_ntop(address->any.sa_family,
              is_v6(address) ? (const void *)&address->v6.sin6_addr : &address->v4.sin_addr,
              name.text, sizeof name.text);
    return name;
}

struct phrase address_name(const struct address *address)
{
    return phrase(is_v6(address) ? "[%s]:%u" : "%s:%u", address_host_name(address).text,
                  address_port(address));
}

static socklen_t size_of(const struct address *address)
{
    return is_v6(address) ? sizeof address->v6 : sizeof address->v4;
}

bool address_is_local(const struct address *address)
{
    struct address any_port = *address;
    any_port.v4.sin_port = 0;
    int fd = socket(address->any.sa_family, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (fd < 0)
        return false;
    bool is_local = bind(fd, &any_port.any, size_of(address)) == 0;
    close(fd);
    return is_local;
}

int address_listen(struct address *address)
{
    static const int on = 1;
    static const int off = 0;
    socklen_t size = size_of(address);
    int fd = socket(address->any.sa_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (fd < 0)
        return -errno;
    setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
    /* The service starts before the network, when the address is not yet this machine's. */
    setsockopt(fd, IPPROTO_IP, IP_FREEBIND, &on, sizeof on);
    if (is_v6(address)) /* [::] takes IPv4 too, whatever the system's default */
        setsockopt(fd, IPPROTO_IPV6, IPV6_V6ONLY, &off, sizeof off);
    if (bind(fd, &address->any, size) == 0 && listen(fd, SOMAXCONN) == 0 &&
        getsockname(fd, &address->any, &size) == 0)
        return fd;
    int error = errno;
    close(fd);
    return -error;
}
