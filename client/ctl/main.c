#include "base/option_value.h"
#include "base/words.h"
#include "client/ctl/complain.h"
#include "client/ctl/prompt.h"
#include "client/ctl/screen_test.h"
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
    "Test the screen of an mdisplayd of any model, while the firmware holds its port.\n"
    "Each of these keeps trying until the timeout.\n\n"
    "  wait-text TEXT                wait until the screen shows TEXT\n"
    "  tap LABEL, tap X Y            press and lift on that text, or at that pixel\n"
    "  compare GOLDEN [DIFFERENCE]   wait until the screen equals the PNG file GOLDEN\n\n"
    "      --web [ADDRESS:]PORT      the daemon's workbench, or its URL (default\n"
    "                                $MDISPLAY_WEB); a token is in $MDISPLAY_WEB_TOKEN\n"
    "      --gone                    wait until the screen does not show TEXT\n"
    "      --tolerance N             let each channel of a pixel be off by N\n"
    "      --update                  write GOLDEN, once the screen holds still\n\n"
    "Exit status: 0, 1 for a Nak or a failure, 2 for bad usage, 3 for no usable reply.\n";

struct settings {
    struct session session;
    const char *port, *encoding;
    uint32_t baud;
    MD_ComFormat format;
    const char *web;
    bool gone, update, has_tolerance;
    int tolerance;
    char **words; /* the command, and its arguments */
    int word_count;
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
    case 'w':
        settings->web = optarg;
        return 0;
    case 'g':
        settings->gone = true;
        return 0;
    case 'u':
        settings->update = true;
        return 0;
    case 'T':
        settings->has_tolerance = true;
        if (option_number(optarg, strlen(optarg), 0, UINT8_MAX - 1, &settings->tolerance))
            return 0;
        return complain(EXIT_USAGE, "the tolerance must be from 0 to 254, not '%s'",
                        excerpt_string(optarg).text);
    case 'h':
    case 'V':
        fputs(option == 'h' ? usage : "mdisplayctl " MDISPLAYD_VERSION "\n", stdout);
        exit(EXIT_SUCCESS);
    default:
        return complain(EXIT_USAGE, "see --help; a text that starts with a minus goes after --");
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

static int run_screen_test(const struct settings *settings, struct workbench *workbench,
                           const char *name, int count, char *words[])
{
    int x, y;
    if (strcmp(name, "wait-text") == 0)
        return command_wait_text(workbench, words[0], settings->gone);
    if (settings->update)
        return command_update_golden(workbench, words[0]);
    if (strcmp(name, "compare") == 0)
        return command_compare(workbench, words[0], count == 2 ? words[1] : NULL,
                               settings->tolerance);
    if (count == 1)
        return command_tap_label(workbench, words[0]);
    if (!option_number(words[0], strlen(words[0]), 0, INT16_MAX, &x) ||
        !option_number(words[1], strlen(words[1]), 0, INT16_MAX, &y))
        return complain(EXIT_USAGE, "tap takes X and Y from 0 up, or one label; put quotes around "
                                    "a label of several words");
    return command_tap_place(workbench, x, y);
}

static int test_screen(const struct settings *settings, const char *name, int count, char *words[])
{
    struct workbench workbench;
    int status = workbench_open(&workbench, settings->web, getenv("MDISPLAY_WEB_TOKEN"),
                                settings->session.timeout);
    if (status == 0)
        status = run_screen_test(settings, &workbench, name, count, words);
    workbench_close(&workbench);
    return status;
}

static int run_command(struct settings *settings, const char *name, int count, char *words[])
{
    const struct session *session = &settings->session;
    uint32_t ping_count = 1;
    bool waits = strcmp(name, "wait-text") == 0 && count == 1;
    bool taps = strcmp(name, "tap") == 0 && (count == 1 || count == 2);
    bool compares = strcmp(name, "compare") == 0 && (count == 1 || count == 2);
    if (settings->gone && strcmp(name, "wait-text") != 0)
        return complain(EXIT_USAGE, "--gone is for wait-text only");
    if ((settings->update || settings->has_tolerance) && strcmp(name, "compare") != 0)
        return complain(EXIT_USAGE, "--update and --tolerance are for compare only");
    if (strcmp(name, "subset-font") == 0 && count == 3)
        return command_subset_font(words[0], settings->encoding, words[1], words[2]);
    bool sends = strcmp(name, "send") == 0 && count > 0;
    bool runs = strcmp(name, "run") == 0 && count == 1;
    bool prompts = strcmp(name, "prompt") == 0 && count == 0;
    bool pings = strcmp(name, "ping") == 0 && count <= 1;
    if (!sends && !runs && !prompts && !pings && !waits && !taps && !compares)
        return complain(EXIT_USAGE, "unknown command, or wrong arguments for it: '%s' (see --help)",
                        excerpt_string(name).text);
    if (settings->encoding)
        return complain(EXIT_USAGE, "--encoding is for subset-font only");
    if (waits || taps || compares)
        return test_screen(settings, name, count, words);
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

/* Options may stand anywhere, except after send. A negative number, as in "-5 °C", is none: each
 * digit passes for an option that takes the rest of its word. The words move to argv's start. */
static int read_arguments(struct settings *settings, int argc, char *argv[])
{
    static const char letters[] = "-p:b:t:h0::1::2::3::4::5::6::7::8::9::";
    static const struct option options[] = {
        {"port", required_argument, NULL, 'p'},     {"baud", required_argument, NULL, 'b'},
        {"format", required_argument, NULL, 'f'},   {"binary", no_argument, NULL, 'B'},
        {"checksum", no_argument, NULL, 'C'},       {"timeout", required_argument, NULL, 't'},
        {"encoding", required_argument, NULL, 'e'}, {"web", required_argument, NULL, 'w'},
        {"gone", no_argument, NULL, 'g'},           {"tolerance", required_argument, NULL, 'T'},
        {"update", no_argument, NULL, 'u'},         {"help", no_argument, NULL, 'h'},
        {"version", no_argument, NULL, 'V'},        {0},
    };
    char **words = settings->words = argv + 1;
    int count = 0;
    while (count == 0 || strcmp(words[0], "send") != 0) {
        int option = getopt_long(argc, argv, letters, options, NULL);
        if (option == -1)
            break;
        if (option == 1 || (option >= '0' && option <= '9'))
            words[count++] = argv[optind - 1];
        else if (apply_option(settings, option) != 0)
            return EXIT_USAGE;
    }
    while (optind < argc)
        words[count++] = argv[optind++];
    settings->word_count = count;
    return 0;
}

int main(int argc, char *argv[])
{
    struct settings settings = {.session = {.timeout = 5000, .script_timeout = 60000},
                                .port = getenv("MDISPLAY_PORT"),
                                .web = getenv("MDISPLAY_WEB"),
                                .baud = 115200};
    if (read_arguments(&settings, argc, argv) != 0)
        return EXIT_USAGE;
    if (settings.word_count == 0) {
        fputs(usage, stderr);
        return EXIT_USAGE;
    }
    int status =
        run_command(&settings, settings.words[0], settings.word_count - 1, settings.words + 1);
    unanswered_end();
    MD_CloseCom();
    return status;
}
