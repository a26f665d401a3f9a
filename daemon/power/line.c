#include "daemon/power/line.h"

#include "base/language.h"
#include "base/option_value.h"
#include "daemon/system/clock.h"

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <linux/gpio.h>
#include <signal.h>
#include <string.h>
#include <strings.h>
#include <sys/ioctl.h>
#include <unistd.h>

int power_options_parse(struct power_options *options, const char *value, struct cause *cause)
{
    static const char *const names[] = {"cts", "dsr", "dcd", NULL};
    static const int bits[] = {TIOCM_CTS, TIOCM_DSR, TIOCM_CD};
    const char *line = value + (*value == '!');
    const size_t prefix = strlen("gpio:");
    int choice = option_choose(line, strlen(line), names);
    *options = (struct power_options){value, choice >= 0 ? bits[choice] : 0, 0, *value == '!'};
    if (strcasecmp(value, "none") == 0)
        options->name = NULL;
    else if (choice < 0 &&
             !(strncasecmp(line, "gpio:", prefix) == 0 &&
               option_number(line + prefix, strlen(line + prefix), 0, 1023, &options->gpio)))
        return FAIL(
            cause, -EINVAL,
            _("expected gpio:N, cts, dsr or dcd, each with ! before it to invert; or none"));
    return 0;
}

static int find_named_line(int chip, const char *name)
{
    struct gpio_v2_line_info info;
    for (uint32_t offset = 0;; offset++) {
        info = (struct gpio_v2_line_info){.offset = offset};
        if (ioctl(chip, GPIO_V2_GET_LINEINFO_IOCTL, &info) < 0)
            return -1;
        if (strcmp(info.name, name) == 0)
            return (int)offset;
    }
}

/* Which chip has the header's pins differs between Pis and kernels, but its lines are named GPIO17
 * and so on. Without such a name, the number is a line of the first chip. */
static int open_chip(int number, uint32_t *offset)
{
    glob_t chips;
    int chip = -ENOENT;
    *offset = (uint32_t)number;
    if (glob("/dev/gpiochip*", 0, NULL, &chips) != 0)
        return chip;
    size_t chosen = 0;
    for (size_t i = 0; i < chips.gl_pathc; i++) {
        int fd = open(chips.gl_pathv[i], O_RDONLY | O_CLOEXEC);
        int named = fd < 0 ? -1 : find_named_line(fd, phrase("GPIO%d", number).text);
        if (fd >= 0)
            close(fd);
        if (named >= 0) {
            chosen = i;
            *offset = (uint32_t)named;
            break;
        }
    }
    chip = open(chips.gl_pathv[chosen], O_RDONLY | O_CLOEXEC);
    chip = chip < 0 ? -errno : chip;
    globfree(&chips);
    return chip;
}

/* libgpiod's two versions, in Debian 12 and 13, share no call. The kernel's interface is one. */
static int open_gpio(struct power_line *line, struct cause *cause)
{
    const struct power_options *options = line->options;
    /* The pull is towards "off", so that a switch or an optocoupler needs no resistor. */
    struct gpio_v2_line_request request = {
        .consumer = "mdisplayd",
        .config.flags =
            GPIO_V2_LINE_FLAG_INPUT | GPIO_V2_LINE_FLAG_EDGE_RISING |
            GPIO_V2_LINE_FLAG_EDGE_FALLING |
            (options->is_inverted ? GPIO_V2_LINE_FLAG_ACTIVE_LOW | GPIO_V2_LINE_FLAG_BIAS_PULL_UP
                                  : GPIO_V2_LINE_FLAG_BIAS_PULL_DOWN),
        .num_lines = 1,
    };
    int chip = open_chip(options->gpio, &request.offsets[0]);
    if (chip == -ENOENT)
        return FAIL(cause, chip, "this machine has no GPIO; use cts, dsr or dcd");
    if (chip == -EACCES)
        return FAIL(cause, chip,
                    "no permission to open /dev/gpiochip*; add this user to the group gpio");
    int result = chip;
    if (chip >= 0) {
        result = ioctl(chip, GPIO_V2_GET_LINE_IOCTL, &request) < 0 ? -errno : 0;
        close(chip);
    }
    if (result == -EBUSY)
        return FAIL(cause, result, "another program or a driver has GPIO %d; choose another",
                    options->gpio);
    if (result < 0)
        return FAIL(cause, result, "cannot watch GPIO %d: %s; choose another", options->gpio,
                    strerror(-result));
    line->changes = request.fd;
    fcntl(line->changes, F_SETFL, O_NONBLOCK);
    return 0;
}

/* The only way to wait for a modem line is a call that blocks. So it gets a thread, which touches
 * nothing but its pipe. */
static void *watch_modem_line(void *context)
{
    struct power_line *line = context;
    struct power_change change = {0};
    while (!line->is_closing && change.level >= 0) {
        int result = ioctl(line->port, TIOCMIWAIT, (unsigned long)line->options->modem_line);
        change.level = result < 0 && errno != EINTR ? -errno : power_line_level(line);
        change.time = clock_now();
        if (write(line->changes_writer, &change, sizeof change) < 0 && errno != EAGAIN)
            break;
    }
    return NULL;
}

static void interrupt(int signal)
{
    (void)signal;
}

static int open_modem_line(struct power_line *line, int port, struct cause *cause)
{
    int ends[2];
    line->port = port;
    if (power_line_level(line) < 0)
        return FAIL(cause, -ENOTTY,
                    "the port has no modem lines; use a GPIO, or an adapter that has them");
    if (pipe2(ends, O_CLOEXEC | O_NONBLOCK) < 0)
        return FAIL(cause, -errno, "%s", strerror(errno));
    line->changes_writer = ends[1];
    sigaction(SIGRTMIN, &(struct sigaction){.sa_handler = interrupt}, NULL);
    int error = pthread_create(&line->watcher, NULL, watch_modem_line, line);
    if (error) {
        close(ends[0]);
        close(ends[1]);
        return FAIL(cause, -error, "%s", strerror(error));
    }
    line->changes = ends[0];
    return 0;
}

int power_line_open(struct power_line *line, const struct power_options *options, int port,
                    struct cause *cause)
{
    *line = (struct power_line){.options = options, .changes = -1};
    return options->modem_line ? open_modem_line(line, port, cause) : open_gpio(line, cause);
}

static bool has_ended_soon(pthread_t thread)
{
    uint64_t end = clock_now() + 5 * MILLISECOND;
    struct timespec deadline = {(time_t)(end / SECOND), (long)(end % SECOND) * 1000};
    return pthread_clockjoin_np(thread, NULL, CLOCK_MONOTONIC, &deadline) != ETIMEDOUT;
}

void power_line_close(struct power_line *line)
{
    if (line->changes < 0)
        return;
    if (line->options->modem_line) {
        line->is_closing = true;
        /* A signal that comes just before the blocking call does not end it. */
        do
            pthread_kill(line->watcher, SIGRTMIN);
        while (!has_ended_soon(line->watcher));
        close(line->changes_writer);
    }
    close(line->changes);
    line->changes = -1;
}

int power_line_level(const struct power_line *line)
{
    const struct power_options *options = line->options;
    if (options->modem_line) {
        int bits;
        if (ioctl(line->port, TIOCMGET, &bits) < 0)
            return -errno;
        return ((bits & options->modem_line) != 0) != options->is_inverted;
    }
    struct gpio_v2_line_values values = {.mask = 1};
    return ioctl(line->changes, GPIO_V2_LINE_GET_VALUES_IOCTL, &values) < 0
               ? -errno
               : (int)(values.bits & 1);
}

bool power_line_next_change(const struct power_line *line, struct power_change *change)
{
    if (line->options->modem_line)
        return read(line->changes, change, sizeof *change) == sizeof *change;
    struct gpio_v2_line_event event;
    if (read(line->changes, &event, sizeof event) == sizeof event)
        *change = (struct power_change){event.timestamp_ns / 1000,
                                        event.id == GPIO_V2_LINE_EVENT_RISING_EDGE};
    else if (errno == EAGAIN)
        return false;
    else
        *change = (struct power_change){clock_now(), -errno};
    return true;
}
