#include "base/words.h"
#include "client/ctl/complain.h"
#include "client/ctl/prompt.h"
#include "client/ctl/send.h"
#include "client/ctl/subset_font.h"
#include "client/ctl/unanswered.h"
#include "client/mdisplay.h"

#include <errno.h>
#include <getopt.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char usage[] =
    "Usage: mdisplayctl [OPTION]... COMMAND\n"
    "Talk to an M Display, real or emulated.\n\n"
    "  send COMMAND [ARGUMENT]...    send one command\n"
    "  run FILE                      send each line of a local script (- is stdin)\n"
    "  ping [COUNT]                  check the link, and time it\n"
    "  prompt                        type commands, with history and completion\n"
    "  subset-font TEXT FONT OUTPUT  keep only the characters in the file TEXT\n\n"
    "  -p, --port DEVICE             a serial port, a PTY or tcp:HOST:PORT\n"
    "                                (default $MDISPLAY_PORT)\n"
    "  -b, --baud N                  default 115200\n"
    "      --format FORMAT           8N1 (default), 8O1, 8E1, 8N2, 8O2 or 8E2\n"
    "      --binary                  use the binary protocol\n"
    "      --checksum                use checksums\n"
    "  -t, --timeout MILLISECONDS    default 5000, and 60000 for RunScript\n"
    "      --encoding NAME           of TEXT, if not Unicode: CP949, GBK, CP1251, ...\n"
    "  -h, --help, --version\n\n"
    "Exit status: 0, 1 for a Nak or a failure, 2 for bad usage, 3 for no usable reply.\n";

struct settings {
    struct session session;
    const char *port, *encoding;
    uint32_t baud;
    MD_ComFormat format;
};

static int read_number(const char *what, const char *text, uint32_t *number)
{
    struct word word = word_of(text);
    int64_t value;
    if (word_to_integer(&word, 1, UINT32_MAX, &value) < 0)
        return complain(EXIT_USAGE, "%s must be a whole number above 0, not '%s'", what,
                        excerpt_string(text).text);
    *number = (uint32_t)value;
    return 0;
}

static int read_format(const char *text, MD_ComFormat *format)
{
    static const char *const names[] = {"8N1", "8O1", "8E1", "8N2", "8O2", "8E2"};
    struct word word = word_of(text);
    for (*format = com8N1; *format <= com8E2; ++*format)
        if (word_is(&word, names[*format]))
            return 0;
    return complain(EXIT_USAGE, "the format must be 8N1, 8O1, 8E1, 8N2, 8O2 or 8E2");
}

static int apply_option(struct settings *settings, int option)
{
    struct session *session = &settings->session;
    int status;
    switch (option) {
    case 'p':
        settings->port = optarg;
        return 0;
    case 'b':
        return read_number("the baud rate", optarg, &settings->baud);
    case 'f':
        return read_format(optarg, &settings->format);
    case 'e':
        settings->encoding = optarg;
        return 0;
    case 'B':
        session->mode.binary = true;
        return 0;
    case 'C':
        session->mode.checksum = true;
        return 0;
    case 't':
        status = read_number("the timeout", optarg, &session->timeout);
        session->script_timeout = session->timeout;
        return status;
    case 'h':
    case 'V':
        fputs(option == 'h' ? usage : "mdisplayctl " MDISPLAYD_VERSION "\n", stdout);
        exit(EXIT_SUCCESS);
    default:
        return complain(EXIT_USAGE, "see --help");
    }
}

static const char *why_not_open(bool is_tcp)
{
    if (errno == EINVAL)
        return is_tcp ? "expected tcp:HOST:PORT, such as tcp:localhost:7000 or tcp:[::1]:7000"
                      : "it does not support that baud rate";
    if (errno == ENXIO && is_tcp)
        return "no address was found for that name";
    return errno == ENOTTY ? "not a serial port" : strerror(errno);
}

static int open_port(struct settings *settings)
{
    if (!settings->port || !*settings->port)
        return complain(EXIT_USAGE, "name the port with --port, or in MDISPLAY_PORT");
    char port[PATH_MAX];
    bool is_tcp = strncmp(settings->port, "tcp:", strlen("tcp:")) == 0;
    bool is_in_dev = !is_tcp && !strchr(settings->port, '/') && access(settings->port, F_OK) < 0;
    snprintf(port, sizeof port, "%s%s", is_in_dev ? "/dev/" : "", settings->port);
    if (MD_OpenDevice(port, settings->baud, settings->format) != MD_Status_Success)
        return complain(EXIT_FAILURE, "cannot open %s: %s", port, why_not_open(is_tcp));
    settings->session.is_tcp = is_tcp;
    MD_SetProtocol(settings->session.mode.binary ? MD_Protocol_Binary : MD_Protocol_UTF8);
    if (settings->session.mode.checksum)
        MD_EnableChecksum();
    unanswered_begin(port, is_tcp);
    return 0;
}

static int run_command(struct settings *settings, const char *name, int count, char *words[])
{
    const struct session *session = &settings->session;
    uint32_t ping_count = 1;
    if (strcmp(name, "subset-font") == 0 && count == 3)
        return command_subset_font(words[0], settings->encoding, words[1], words[2]);
    bool sends = strcmp(name, "send") == 0 && count > 0;
    bool runs = strcmp(name, "run") == 0 && count == 1;
    bool prompts = strcmp(name, "prompt") == 0 && count == 0;
    bool pings = strcmp(name, "ping") == 0 && count <= 1;
    if (!sends && !runs && !prompts && !pings)
        return complain(EXIT_USAGE, "unknown command, or wrong arguments for it: '%s' (see --help)",
                        excerpt_string(name).text);
    if (settings->encoding)
        return complain(EXIT_USAGE, "--encoding is for subset-font only");
    if (pings && count == 1 && read_number("the count", words[0], &ping_count) != 0)
        return EXIT_USAGE;
    int status = open_port(settings);
    if (status != 0)
        return status;
    if (sends)
        return command_send(session, count, words);
    if (runs)
        return command_run(session, words[0]);
    return prompts ? command_prompt(session) : command_ping(session, ping_count);
}

static int read_options(struct settings *settings, int argc, char *argv[], const char *letters)
{
    static const struct option options[] = {
        {"port", required_argument, NULL, 'p'},     {"baud", required_argument, NULL, 'b'},
        {"format", required_argument, NULL, 'f'},   {"binary", no_argument, NULL, 'B'},
        {"checksum", no_argument, NULL, 'C'},       {"timeout", required_argument, NULL, 't'},
        {"encoding", required_argument, NULL, 'e'}, {"help", no_argument, NULL, 'h'},
        {"version", no_argument, NULL, 'V'},        {0},
    };
    optind = 0;
    for (int option; (option = getopt_long(argc, argv, letters, options, NULL)) != -1;)
        if (apply_option(settings, option) != 0)
            return EXIT_USAGE;
    return 0;
}

int main(int argc, char *argv[])
{
    struct settings settings = {.session = {.timeout = 5000, .script_timeout = 60000},
                                .port = getenv("MDISPLAY_PORT"),
                                .baud = 115200};
    /* Options end at send, whose arguments may be negative numbers. Elsewhere they may follow. */
    if (read_options(&settings, argc, argv, "+p:b:t:h") != 0)
        return EXIT_USAGE;
    if (optind == argc) {
        fputs(usage, stderr);
        return EXIT_USAGE;
    }
    if (strcmp(argv[optind], "send") != 0 && read_options(&settings, argc, argv, "p:b:t:h") != 0)
        return EXIT_USAGE;
    int status = run_command(&settings, argv[optind], argc - optind - 1, argv + optind + 1);
    unanswered_end();
    MD_CloseCom();
    return status;
}
