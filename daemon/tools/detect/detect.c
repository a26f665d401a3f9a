#include "daemon/tools/detect/detect.h"

#include "daemon/link/uart.h"
#include "daemon/system/clock.h"
#include "daemon/system/log.h"
#include "daemon/system/service.h"
#include "daemon/tools/tools.h"
#include "protocol/guess/line_fault.h"

#include <poll.h>
#include <stdlib.h>
#include <unistd.h>

#define FIRST_PATIENCE (30 * SECOND)
#define PATIENCE (3 * SECOND) /* for each later setting, beyond the longest wait so far */
#define DWELL (2 * SECOND)
#define GLANCE_LENGTH 96 /* bytes that are enough to tell a wrong setting by its errors */
#define FULL_LENGTH 512
#define LOWEST_BAUD 300
#define SETTING_LIMIT 128

struct attempt {
    struct line_settings line;
    bool is_garbled;
};

struct search {
    const struct options *options;
    uint64_t first_patience;
    FILE *stream;
    int fd;
    struct input input;
    uint64_t longest_wait;
    bool has_heard, port_lacks_parity;
    struct attempt tried[SETTING_LIMIT];
    size_t tried_count;
    struct hearing best;
};

/* Returns 1 after reading, 0 at the deadline, or a negative errno. */
static int read_some(struct search *search, struct sample *sample, uint64_t deadline,
                     struct cause *cause)
{
    struct input *input = &search->input;
    uint64_t now = clock_now();
    if (now >= deadline || poll(&(struct pollfd){search->fd, POLLIN, 0}, 1,
                                (int)((deadline - now) / MILLISECOND) + 1) == 0)
        return 0;
    uint8_t *space;
    size_t room = input_space(input, &space);
    ssize_t length = read(search->fd, space, room);
    if (length == 0 || (length < 0 && errno != EAGAIN && errno != EINTR))
        return FAIL(cause, -EIO, _("the port %s was lost"), search->options->link.path);
    if (length > 0)
        uart_commit_marked(input, space, (size_t)length);
    while (!input_is_empty(input)) {
        const uint8_t *bytes;
        size_t count = input_peek(input, &bytes);
        if (count == 0) {
            sample_add_error(sample);
            input_consume_error(input);
        }
        sample_add(sample, bytes, count);
        input_consume(input, count);
    }
    return 1;
}

static bool has_heard_enough(struct hearing *hearing)
{
    const struct sample *sample = &hearing->sample;
    if (sample->length < GLANCE_LENGTH)
        return false;
    hearing_judge(hearing);
    return sample->length >= FULL_LENGTH || hearing->confidence == HEARD_CERTAIN ||
           is_at_least_percent(sample->error_count, 25, sample->length);
}

static int listen_at(struct search *search, struct hearing *hearing, struct cause *cause)
{
    uint64_t start = clock_now();
    uart_discard_input(search->fd);
    input_clear(&search->input);
    uint64_t patience =
        search->has_heard ? search->longest_wait + PATIENCE : search->first_patience;
    int result = read_some(search, &hearing->sample, start + patience, cause);
    uint64_t first_byte_at = clock_now();
    if (result > 0 && first_byte_at - start > search->longest_wait)
        search->longest_wait = first_byte_at - start;
    search->has_heard |= result > 0;
    while (result > 0 && !has_heard_enough(hearing))
        result = read_some(search, &hearing->sample, first_byte_at + DWELL, cause);
    hearing_judge(hearing);
    return result;
}

static const struct attempt *find_attempt(const struct search *search,
                                          const struct line_settings *line)
{
    for (size_t i = 0; i < search->tried_count; i++)
        if (line_settings_equal(&search->tried[i].line, line))
            return &search->tried[i];
    return NULL;
}

static bool is_new(const struct search *search, const struct line_settings *line)
{
    return !find_attempt(search, line) && search->tried_count < SETTING_LIMIT;
}

/* Commands, or text, that arrive without errors do so at no other rate. */
static bool is_settled(const struct search *search)
{
    enum confidence confidence = search->best.confidence;
    return confidence != HEARD_NOISE && confidence != HEARD_UNSURE;
}

/* Listens at the hearing's setting, which must be new. -ENOTSUP means that the port lacks it. */
static int hear(struct search *search, struct hearing *hearing, struct cause *cause)
{
    struct attempt *attempt = &search->tried[search->tried_count++];
    attempt->line = hearing->line;
    int result = uart_configure(search->fd, &hearing->line, &search->options->link.serial, cause);
    if (result == -ENOTSUP && search->tried_count > 1) {
        fprintf(search->stream, _("  %-12s skipped: %s\n"), line_name(&hearing->line).text,
                cause->text);
        return result;
    }
    if (result == 0 || result == -ENOTSUP)
        result = listen_at(search, hearing, cause);
    if (result < 0)
        return result;
    if (!search->has_heard)
        return FAIL(cause, -ETIMEDOUT,
                    _("nothing came for %u s; switch the host off and on while this listens, "
                      "check the ground, and swap transmit and receive"),
                    (unsigned)(search->first_patience / SECOND));
    hearing_print_row(hearing, search->stream);
    attempt->is_garbled = hearing_is_garbled(hearing);
    return 0;
}

/* The garbling itself may point to the right setting, which is then tried next. */
static int try_setting(struct search *search, struct line_settings line, struct cause *cause)
{
    while (is_new(search, &line) && !is_settled(search)) {
        struct hearing hearing = {.line = line};
        int result = hear(search, &hearing, cause);
        if (result < 0)
            return result;
        if (hearing_is_better(&hearing, &search->best))
            search->best = hearing;
        line_guess_settings(&hearing.sample, &line);
    }
    return 0;
}

static int try_settings(struct search *search, struct cause *cause)
{
    for (enum parity parity = PARITY_NONE; parity <= PARITY_EVEN; parity++) {
        for (size_t i = 0; i < standard_baud_count && standard_bauds[i] >= LOWEST_BAUD; i++) {
            int result =
                try_setting(search, (struct line_settings){standard_bauds[i], parity, 1}, cause);
            search->port_lacks_parity = result == -ENOTSUP && parity != PARITY_NONE && i == 0;
            if (search->port_lacks_parity)
                return 0;
            if (result < 0 && result != -ENOTSUP)
                return result;
        }
    }
    return 0;
}

/* A port that marks no errors hears a host with parity just as well without. Linux marks none for
 * a CH340, a Pi's mini UART or a CDC-ACM adapter. So both other parities must be heard to fail. */
static int check_parity(struct search *search, struct cause *cause)
{
    struct hearing *best = &search->best;
    if (best->fit.is_proof && best->line.parity == PARITY_NONE)
        return 0;
    if (best->confidence == HEARD_NOISE || best->confidence == HEARD_INVERTED) {
        best->is_parity_unknown = search->port_lacks_parity;
        return 0;
    }
    for (enum parity parity = PARITY_NONE; parity <= PARITY_EVEN; parity++) {
        struct hearing other = {.line = {best->line.baud, parity, 1}};
        int result = is_new(search, &other.line) ? hear(search, &other, cause) : 0;
        if (result < 0 && result != -ENOTSUP)
            return result;
        const struct attempt *attempt = find_attempt(search, &other.line);
        if (parity != best->line.parity && !(attempt && attempt->is_garbled)) {
            best->is_parity_unknown = true;
            break;
        }
    }
    return 0;
}

int detect_listen(const struct options *options, uint64_t patience, FILE *stream,
                  struct hearing *best, struct cause *cause)
{
    const char *path = options->link.path;
    struct search search = {options, patience, stream, .fd = uart_open(path, cause)};
    if (search.fd < 0)
        return search.fd;
    if (uart_find_rival(path, cause) || uart_is_debug_header(path, cause))
        log_warning("%s", cause->text);
    fprintf(stream,
            _("Listening on %s, without sending. Keep the host drawing; if it draws only at\n"
              "power-on, switch it off and on every few seconds.\n\n"),
            path);
    int result =
        input_init(&search.input) < 0 ? FAIL_NO_MEMORY(cause) : try_settings(&search, cause);
    if (result == 0)
        result = check_parity(&search, cause);
    input_finish(&search.input);
    close(search.fd);
    *best = search.best;
    return result;
}

/* Returns whether it found settings, or a negative errno. */
static int open_and_detect(const struct options *options, struct cause *cause)
{
    struct hearing best;
    const char *config = options->config ? options->config : MDISPLAYD_CONFIG;
    int result = detect_listen(options, FIRST_PATIENCE, stdout, &best, cause);
    return result < 0 ? result : hearing_print_verdict(&best, options->link.path, config, stdout);
}

static int detect_without_service(const struct options *options, struct cause *cause)
{
    struct service_pause pause;
    if (geteuid() != 0)
        return FAIL(cause, -EBUSY,
                    "the service has %s; run this with sudo, which stops it for a while",
                    options->link.path);
    int result = service_pause_init(&pause, cause);
    if (result < 0)
        return result;
    puts("The service is stopped until this ends.");
    result = service_pause_begin(&pause, cause);
    if (result == 0)
        result = open_and_detect(options, cause);
    int restart = service_pause_finish(&pause, cause);
    return restart < 0 ? restart : result;
}

int detect_run(const struct options *options)
{
    struct cause cause;
    setvbuf(stdout, NULL, _IOLBF, 0);
    int result = open_and_detect(options, &cause);
    if (result == -EBUSY && service_is_running())
        result = detect_without_service(options, &cause);
    if (result < 0)
        log_error("%s", cause.text);
    return result > 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
