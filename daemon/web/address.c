#include "daemon/web/address.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define TOKEN_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_"
#define TOKEN_MIN_LENGTH 12

int web_options_check(const struct web_options *options, struct cause *cause)
{
    const char *token = options->token;
    if (token && (strlen(token) < TOKEN_MIN_LENGTH || token[strspn(token, TOKEN_CHARACTERS)]))
        return FAIL(cause, -EINVAL, "--web-token needs at least %d letters, digits, - or _",
                    TOKEN_MIN_LENGTH);
    if (options->enabled && !token && !address_is_loopback(&options->address.socket))
        return FAIL(cause, -EINVAL, "--web on an address other than loopback needs --web-token");
    return 0;
}

int web_address_listen(struct web_address *address, struct cause *cause)
{
    int fd = address_listen(&address->socket);
    if (fd < 0)
        return FAIL(cause, fd, "cannot listen at %s: %s; choose another port",
                    web_address_url(address).text, strerror(-fd));
    return fd;
}

struct web_url web_address_url(const struct web_address *address)
{
    struct web_url url;
    snprintf(url.text, sizeof url.text, "http://%s/", address_name(&address->socket).text);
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
    struct address named;
    if (port && port[1 + strspn(port + 1, "0123456789")] == '\0')
        host.length = (size_t)(port - host_header);
    if (address_parse_host(&named, host))
        return address_is_loopback(&named) || !address_is_loopback(&bound->socket);
    return !address_is_loopback(&bound->socket) && is_this_machines_name(&host);
}
