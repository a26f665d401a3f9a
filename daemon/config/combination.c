/* What the options mean together, and which of them cannot go together. A file's owner may have no
 * shell, so its mistakes name the line to write. */
#include "daemon/config/internal.h"
#include "daemon/display/families.h"

#include <errno.h>
#include <fnmatch.h>
#include <sys/ioctl.h>
#include <unistd.h>

static bool is_bare_port_name(const char *path)
{
    static const char *const patterns[] = {"tty[A-Z]*", "serial[0-9]", "serial/by-*",
                                           "rfcomm[0-9]*"};
    for (size_t i = 0; i < ARRAY_LENGTH(patterns); i++)
        if (fnmatch(patterns[i], path, 0) == 0)
            return access(path, F_OK) < 0;
    return false;
}

static int settle_source(struct options *options, struct cause *cause)
{
    enum link_need need = link_need(&options->link);
    const struct tcp_options *tcp = &options->link.tcp;
    if (options->detect && (need == NEEDS_TCP_PORT || need == NEEDS_TCP_SERVER))
        return FAIL(cause, -EINVAL,
                    "--detect is for a UART; over TCP, the log names a wrong protocol or model");
    if (need == NEEDS_TCP_PORT) {
        int result = allow_list_check(&tcp->allowed, &tcp->address, cause);
        if (result < 0 && options->config && tcp->allowed.count == 0)
            cause_set(cause, _("no host may connect yet; add a line with the host's address, such "
                               "as \"allow = 192.168.1.50\""));
        return result;
    }
    if (options->detect && need != NEEDS_UART)
        return FAIL(cause, -EINVAL, "--detect needs the port to listen on: --serial DEVICE");
    if (need != NEEDS_UART || !is_bare_port_name(options->link.path))
        return 0;
    options->link.path = options_keep(options, "/dev/%s", options->link.path);
    return options->link.path ? 0 : FAIL_NO_MEMORY(cause);
}

static int settle_host_power(struct options *options, struct cause *cause)
{
    const struct link_kind *link = options->link.kind;
    struct power_options *power = &options->host_power;
    if (power->name && power->modem_line == TIOCM_CTS && options->link.serial.rtscts)
        return FAIL(cause, -EINVAL,
                    options->config
                        ? _("the option rtscts needs CTS for itself; sense the supply on another "
                            "line, such as \"host-power = dsr\"")
                        : "--rtscts needs CTS for itself; give --host-power another line");
    if (!power->name || (link && (power->modem_line ? link->is_uart : link->is_live)))
        return 0;
    /* In a file it does no harm: that also serves behind a PTY, and to replay a recording. */
    if (!options->config)
        return FAIL(cause, -EINVAL, "--host-power %s needs %s", power->name,
                    power->modem_line ? "--serial, the port with that line"
                                      : "a host: --serial, --pty, --listen or --connect");
    power->name = NULL;
    return 0;
}

static int check_host(const struct options *options, struct cause *cause)
{
    bool has_other_source =
        options->script || options->check || options->demo || options->web.enabled;
    if (options->link.kind)
        return 0;
    if (options->config && (!has_other_source || options->record))
        return FAIL(cause, -EINVAL,
                    _("there is nothing to listen to; write \"serial = /dev/serial0\" for the Pi's "
                      "pins, or \"serial = /dev/ttyUSB0\" for a USB adapter"));
    if (!has_other_source)
        return FAIL(cause, -EINVAL,
                    "nothing to listen to; give --serial, --pty, --listen, --connect, --replay, "
                    "--script, --web or --demo");
    if (options->record || options->learn)
        return FAIL(cause, -EINVAL,
                    "--%s needs a host: --serial, --pty, --listen, --connect or --replay",
                    options->record ? "record" : "learn");
    return 0;
}

static int check_web(const struct options *options, const char **culprit, struct cause *cause)
{
    const struct web_options *web = &options->web;
    *culprit = "web-upload";
    if (web->takes_uploads && web->is_view_only)
        return FAIL(cause, -EINVAL,
                    options->config
                        ? _("a viewer may not upload; write \"web-upload = no\" or "
                            "\"web-view-only = no\"")
                        : "--web-view-only allows no uploads; remove it or --web-upload");
    if (web->enabled && web->takes_uploads && !options->display.card)
        return FAIL(cause, -EINVAL,
                    options->config
                        ? _("uploads need a card folder; name one, or write \"web-upload = no\"")
                        : "--web-upload needs --card, the folder that the files go to");
    *culprit = web->token ? "web-token" : "web";
    int result = web_options_check(web, cause);
    if (result < 0 && options->config)
        cause_set(cause, _("the workbench needs a password; write \"web-token =\" and then 12 or "
                           "more letters and digits of your own"));
    return result;
}

/* In a file these do no harm: it also serves while web is off, and for both services. */
static int check_for_idle_options(const struct options *options, struct cause *cause)
{
    enum link_need need = link_need(&options->link);
    if (options->web.takes_uploads && !options->web.enabled)
        return FAIL(cause, -EINVAL, "--web-upload needs --web, the workbench that takes the files");
    if (options->link.pace && (need == NEEDS_NOTHING || need == NEEDS_UART))
        return FAIL(cause, -EINVAL, "--pace is for --pty, --listen and --connect only");
    if (options->link.tcp.allowed.count > 0 && need != NEEDS_TCP_PORT)
        return FAIL(cause, -EINVAL, "--allow is for --listen only");
    return 0;
}

int combination_settle(struct options *options, const char **culprit, struct cause *cause)
{
    const struct link_kind *link = options->link.kind;
    *culprit = NULL;
    if (families_complete_config(&options->display, cause) < 0)
        return -EINVAL;
    *culprit = options->detect ? NULL : "listen";
    if (settle_source(options, cause) < 0)
        return -EINVAL;
    *culprit = "host-power";
    if (settle_host_power(options, cause) < 0)
        return -EINVAL;
    *culprit = NULL;
    if (check_host(options, cause) < 0)
        return -EINVAL;
    if (options->fail_on && (options->check || options->detect || (!link && !options->script)))
        return FAIL(cause, -EINVAL,
                    "--fail-on needs commands to judge, from a host, --replay or --script");
    if (options->demo && options->script)
        return FAIL(cause, -EINVAL, "--demo and --script cannot share the screen");
    if (options->learn && !options->display.startup)
        return FAIL(cause, -EINVAL, "--learn needs --startup FILE, the script that it writes");
    if (!options->config && check_for_idle_options(options, cause) < 0)
        return -EINVAL;
    if ((options->script || (link && !link->is_live)) && !options->output_given)
        options->output.kind = OUTPUT_NONE;
    return check_web(options, culprit, cause);
}
