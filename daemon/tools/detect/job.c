/* Detection that a file in the boot folder asks for. It blocks, so a child process listens while
 * this one looks after the panel and the watchdog. */
#include "daemon/tools/tools.h"

#include "daemon/config/boot_folder.h"
#include "daemon/link/uart.h"
#include "daemon/placard.h"
#include "daemon/system/log.h"
#include "daemon/tools/detect/detect.h"

#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <systemd/sd-daemon.h>
#include <unistd.h>

#define PORT_PATIENCE (30 * SECOND)
#define PORT_RETRY_MILLISECONDS 250
#define HOST_PATIENCE (120 * SECOND)
#define TIME_TO_READ (60 * SECOND)

/* What the child hands over. It fits a pipe's buffer. */
struct outcome_of_job {
    struct advice advice;
    char text[16 * KIB];
};

/* Early in a boot, udev has yet to name the port and to give it its group. */
static void wait_for_port(const char *path)
{
    struct cause unused;
    uint64_t deadline = clock_now() + PORT_PATIENCE;
    int fd;
    while ((fd = uart_open(path, &unused)) < 0 && clock_now() < deadline)
        poll(NULL, 0, PORT_RETRY_MILLISECONDS);
    if (fd >= 0)
        close(fd);
}

/* The printed lines to write are indented, and the panel wants them in quotes. */
static void add_lines_to_write(struct advice *advice, const struct hearing *best,
                               const struct options *options)
{
    char text[ADVICE_CURE_SIZE] = "";
    FILE *stream = fmemopen(text, sizeof text - 1, "w");
    if (!stream)
        return;
    hearing_print_lines(best, options->link.path, CONFIG_NAME, stream);
    fclose(stream);
    char *rest = text;
    for (const char *line; (line = strsep(&rest, "\n"));) {
        if (*line == ' ')
            advice_add_cure(advice, "\"%s\"%s", line + strspn(line, " "),
                            rest && *rest == ' ' ? "," : ".");
        else if (*line)
            advice_add_cure(advice, "%s", line);
    }
}

static void put_failure_into_words(struct advice *advice, const struct cause *cause)
{
    advice_set_cause(advice, _("The machine's settings were not found"));
    advice_add_cause(advice, cause);
}

/* Returns whether it found settings. */
static bool detect(const struct options *options, struct advice *advice, FILE *stream)
{
    struct hearing best;
    struct cause cause;
    int result = FAIL(&cause, -EINVAL,
                      _("detection needs a serial port; write a line such as \"serial = "
                        "/dev/serial0\" in mdisplayd.conf"));
    if (link_need(&options->link) == NEEDS_UART) {
        wait_for_port(options->link.path);
        result = detect_listen(options, HOST_PATIENCE, stream, &best, &cause);
    }
    if (result < 0) {
        put_failure_into_words(advice, &cause);
        fprintf(stream, "%s.\n%s\n", advice->cause, advice->cure);
        return false;
    }
    *advice = hearing_verdict(&best);
    if (!hearing_print_verdict(&best, options->link.path, options->config, stream))
        return false;
    add_lines_to_write(advice, &best, options);
    return true;
}

static void run_child(const struct options *options, int pipe_end)
{
    struct outcome_of_job outcome = {0};
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    FILE *stream = fmemopen(outcome.text, sizeof outcome.text - 1, "w");
    if (!stream)
        _exit(EXIT_FAILURE);
    const char *next = detect(options, &outcome.advice, stream)
                           ? _("Write these lines on the SD card, in place of those of the same "
                               "name. Then switch the Pi off and on.")
                           : _("To try again, put a file named \"detect\" on the SD card again.");
    fprintf(stream, "\n%s\n", next);
    fclose(stream);
    advice_add_cure(&outcome.advice, _("detect-result.txt on the SD card has the details."));
    _exit(write(pipe_end, &outcome, sizeof outcome) < 0 ? EXIT_FAILURE : EXIT_SUCCESS);
}

static int on_child_gone(sd_event_source *source, int fd, uint32_t events, void *placard)
{
    (void)fd;
    (void)events;
    placard_end_wait(placard);
    return sd_event_source_set_enabled(source, SD_EVENT_OFF);
}

/* Returns when the child has ended, or the placard is stopped. */
static int detect_in_child(struct placard *placard, const struct options *options,
                           struct outcome_of_job *outcome, struct cause *cause)
{
    sd_event_source *source = NULL;
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) < 0)
        return FAIL(cause, -EIO, "pipe: %s", strerror(errno));
    pid_t child = fork();
    if (child == 0)
        run_child(options, ends[1]);
    close(ends[1]);
    /* With no events asked for, only the pipe's hang-up wakes it. */
    if (child > 0 &&
        sd_event_add_io(placard->loop, &source, ends[0], 0, on_child_gone, placard) >= 0)
        placard_wait(placard, NEVER);
    sd_event_source_disable_unref(source);
    if (child > 0) {
        kill(child, SIGKILL);
        waitpid(child, NULL, 0);
    }
    bool is_whole = read(ends[0], outcome, sizeof *outcome) == sizeof *outcome;
    close(ends[0]);
    return is_whole ? 0 : FAIL(cause, -EIO, _("the detection broke off"));
}

static void report(struct placard *placard, const struct options *options)
{
    struct outcome_of_job outcome;
    struct cause cause;
    if (detect_in_child(placard, options, &outcome, &cause) < 0) {
        put_failure_into_words(&outcome.advice, &cause);
        snprintf(outcome.text, sizeof outcome.text, "%s.\n%s\n", outcome.advice.cause,
                 outcome.advice.cure);
    }
    if (placard->is_stopped) /* the next start tries again */
        return;
    if (boot_folder_save_result(options, "detect", outcome.text, &cause) < 0)
        log_error("%s", cause.text);
    log_info("%s. %s", outcome.advice.cause, outcome.advice.cure);
    placard_show(placard, &outcome.advice);
    placard_wait(placard, TIME_TO_READ);
}

bool detect_job_run(const struct options *options)
{
    struct placard placard;
    struct advice advice;
    advice_set_cause(&advice, _("Listening for the machine's settings"));
    advice_add_cure(&advice,
                    _("Switch the machine on, and keep it drawing. If it draws only at "
                      "power-on, switch it off and on every few seconds. Leave the Pi on."));
    log_info("%s. %s", advice.cause, advice.cure);
    placard_open(&placard, options);
    if (options->link.path)
        placard_add_fact(&placard, _("Port"), options->link.path);
    placard_show(&placard, &advice);
    sd_notify(0, "READY=1");
    if (!placard.is_stopped)
        report(&placard, options);
    sd_notify(0, "STATUS=");
    placard_close(&placard);
    return !placard.is_stopped;
}
