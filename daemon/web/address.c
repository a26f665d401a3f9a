#include "daemon/web/address.h"

#include "base/words.h"

#include <arpa/inet.h>
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define TOKEN_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_"
#define TOKEN_MIN_LENGTH 12

static bool parse_ip(struct web_address *address, struct word host)
{
    char text[INET6_ADDRSTRLEN + 2];
    bool is_v6 = host.length > 2 && host.text[0] == '[' && host.text[host.length - 1] == ']';
    if (word_is(&host, "localhost"))
        host = word_of("127.0.0.1");
    if (host.length >= sizeof text)
        return false;
    snprintf(text, sizeof text, "%.*s", (int)host.length - 2 * is_v6, host.text + is_v6);
    *address = (struct web_address){.v6.sin6_family = is_v6 ? AF_INET6 : AF_INET};
    return is_v6 ? inet_pton(AF_INET6, text, &address->v6.sin6_addr) == 1
                 : inet_pton(AF_INET, text, &address->v4.sin_addr) == 1;
}

static bool is_loopback(const struct web_address *address)
{
    if (address->any.sa_family == AF_INET6)
        return IN6_IS_ADDR_LOOPBACK(&address->v6.sin6_addr);
    return ntohl(address->v4.sin_addr.s_addr) >> 24 == IN_LOOPBACKNET;
}

int web_address_parse(struct web_address *address, const char *text, struct cause *cause)
{
    const char *colon = strrchr(text, ':');
    struct word host =
        colon ? (struct word){text, (size_t)(colon - text), false} : word_of("localhost");
    struct word port = word_of(colon ? colon + 1 : text);
    int64_t number;
    if (!parse_ip(address, host) || word_to_integer(&port, 0, 65535, &number) < 0)
        return FAIL(cause, -EINVAL, "expected PORT or ADDRESS:PORT, such as 8080 or [::1]:8080");
    /* The port has the same offset in IPv4 and IPv6. */
    address->v4.sin_port = htons((uint16_t)number);
    return 0;
}

int web_options_check(const struct web_options *options, struct cause *cause)
{
    const char *token = options->token;
    if (token && (strlen(token) < TOKEN_MIN_LENGTH || token[strspn(token, TOKEN_CHARACTERS)]))
        return FAIL(cause, -EINVAL, "--web-token needs at least %d letters, digits, - or _",
                    TOKEN_MIN_LENGTH);
    if (options->enabled && !token && !is_loopback(&options->address))
        return FAIL(cause, -EINVAL, "--web on an address other than loopback needs --web-token");
    return 0;
}

int web_address_listen(struct web_address *address, struct cause *cause)
{
    socklen_t size = address->any.sa_family == AF_INET6 ? sizeof address->v6 : sizeof address->v4;
    int fd = socket(address->any.sa_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    int on = 1;
    if (fd >= 0) {
        setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
        /* The service starts before the network, when the address is not yet this machine's. */
        setsockopt(fd, IPPROTO_IP, IP_FREEBIND, &on, sizeof on);
        if (bind(fd, &address->any, size) == 0 && listen(fd, SOMAXCONN) == 0 &&
            getsockname(fd, &address->any, &size) == 0)
            return fd;
    }
    int error = errno;
    if (fd >= 0)
        close(fd);
    return FAIL(cause, -error, "cannot listen at %s: %s; choose another port",
                web_address_url(address).text, strerror(error));
}

struct web_url web_address_url(const struct web_address *address)
{
    struct web_url url;
    char text[INET6_ADDRSTRLEN];
    bool is_v6 = address->any.sa_family == AF_INET6;
    inet_ntop(address->any.sa_family,
              is_v6 ? (const void *)&address->v6.sin6_addr : &address->v4.sin_addr, text,
              sizeof text);
    snprintf(url.text, sizeof url.text, "http://%s%s%s:%u/", is_v6 ? "[" : "", text,
             is_v6 ? "]" : "", ntohs(address->v4.sin_port));
    return url;
}

static bool is_this_machines_name(const struct word *host)
{
    char name[HOST_NAME_MAX + sizeof ".local"] = "";
    gethostname(name, HOST_NAME_MAX);
    if (word_is(host, name))
        return true;
    memcpy(name + strcspn(name, "."), ".local", sizeof ".local");
    return word_is(host, name);
}

bool web_host_is_ours(const struct web_address *bound, const char *host_header)
{
    /* Any port will do: a tunnel may have changed it. */
    const char *port = strrchr(host_header, ':');
    struct word host = word_of(host_header);
    struct web_address named;
    if (port && port[1 + strspn(port + 1, "0123456789")] == '\0')
        host.length = (size_t)(port - host_header);
    if (parse_ip(&named, host))
        return is_loopback(&named) || !is_loopback(bound);
    return !is_loopback(bound) && is_this_machines_name(&host);
}
