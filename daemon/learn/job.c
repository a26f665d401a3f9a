#include "daemon/learn/job.h"

#include "daemon/learn/picture.h"
#include "daemon/system/log.h"

#define QUIET (5 * SECOND) /* after which the machine counts as off */
#define PATIENCE_MINUTES 5
#define PATIENCE (60 * SECOND * PATIENCE_MINUTES)
#define MARGIN (3 * SECOND)
#define LONGEST_BOOT (120 * SECOND) /* a daemon that starts later than this was restarted */
#define TIME_TO_READ (30 * SECOND)

static bool has_fault(const struct learn_job *job)
{
    const struct status *status = job->status;
    return status->notice.is_due && (status->has_fault || *job->pump->link->problem.text);
}

/* Shows the notice's advice. */
static void begin_step(struct learn_job *job, enum learn_step step, uint64_t duration)
{
    job->step = step;
    job->step_ends_at = clock_now() + duration;
    job->notice.is_due = true;
    log_info("%s. %s", job->notice.advice.cause, job->notice.advice.cure);
    job->on_change(job);
}

/* `details` are for the result file alone. */
static void report(struct learn_job *job, const char *details)
{
    struct advice *advice = &job->notice.advice;
    char text[sizeof *advice + ADVICE_CURE_SIZE];
    struct cause cause;
    learner_destroy(job->learner);
    job->learner = NULL;
    snprintf(text, sizeof text, "%s.\n\n%s\n%s%s%s", advice->cause, advice->cure,
             *details ? "\n" : "", details, *details ? "\n" : "");
    if (boot_folder_save_result(&job->options, "learn", text, &cause) < 0)
        log_error("%s", cause.text);
    begin_step(job, LEARN_REPORTS, TIME_TO_READ);
}

static void give_up(struct learn_job *job, const struct cause *why)
{
    struct advice *advice = &job->notice.advice;
    const struct advice *fault = &job->status->notice.advice;
    char details[sizeof *fault + 1] = "";
    advice_set_cause(advice, _("Nothing was learnt"));
    advice_add_cause(advice, why);
    advice_add_cure(advice, _("The start-up script stays as it was. To try again, put a file named "
                              "\"learn\" on the SD card again."));
    if (job->status->notice.is_due)
        snprintf(details, sizeof details, "%s. %s", fault->cause, fault->cure);
    job->notice.is_caption = false;
    report(job, details);
}

static void save(struct learn_job *job)
{
    struct advice details = {0};
    struct cause cause, suggestion;
    bool has_suggestion = learner_suggest_silence(job->learner, &suggestion);
    if (learner_save(job->learner, &cause) < 0) {
        give_up(job, &cause);
        return;
    }
    if (picture_save(&job->options, job->script, &cause) < 0)
        advice_add_cause(&details, &cause);
    else
        advice_add_cure(&details, _("startup.txt.png shows what the script draws."));
    advice_add_cure(&details, _("All of it is marked with ?, because it is a guess. In "
                                "startup.txt, take the ? off what is always there."));
    if (has_suggestion)
        advice_add_cause(&details, &suggestion);
    advice_set_cause(&job->notice.advice, _("The screen is learnt"));
    advice_add_cure(&job->notice.advice,
                    _("From now on, each start of the Pi draws it from startup.txt."));
    if (job->options.names_startup)
        advice_add_cure(&job->notice.advice,
                        _("The line \"startup\" in mdisplayd.conf must not name another file."));
    report(job, details.cure);
}

static void ask_for_power_on(struct learn_job *job)
{
    struct cause cause;
    if (learner_create(&job->learner, job->pump->display, &job->options, &cause) < 0) {
        give_up(job, &cause);
        return;
    }
    if (!job->options.host_power.name) { /* as the module would have gone off and on */
        pump_follow_supply(job->pump, false);
        pump_follow_supply(job->pump, true);
    }
    advice_set_cause(&job->notice.advice, _("Now switch the machine on"));
    advice_add_cure(&job->notice.advice,
                    _("If it is still on, switch it off first. Leave the Pi on."));
    begin_step(job, LEARN_AWAITS_ON, PATIENCE);
}

/* When the machine counts as off if nothing more happens, or NEVER. */
static uint64_t watch_for_power_off(struct learn_job *job, uint64_t now)
{
    const struct link *link = job->pump->link;
    if (job->options.host_power.name)
        return job->pump->display->host_is_off ? now : NEVER;
    if (link->kind->is_uart && !link->connected)
        job->quiet_since = NEVER;
    else if (job->quiet_since == NEVER || link->input.total != job->byte_count)
        job->quiet_since = now;
    job->byte_count = link->input.total;
    return job->quiet_since == NEVER ? NEVER : job->quiet_since + QUIET;
}

static void record(struct learn_job *job)
{
    uint64_t duration = min_time(FIRMWARE_TIME + job->options.started_at + MARGIN, LONGEST_BOOT);
    advice_set_cause(&job->notice.advice, _("Learning the screen for %u s"),
                     (unsigned)(duration / SECOND));
    advice_add_cure(&job->notice.advice, _("Leave the machine and the Pi on, and press nothing."));
    job->notice.is_caption = true;
    begin_step(job, LEARN_RECORDS, duration);
}

static void end_step(struct learn_job *job)
{
    struct cause why;
    if (job->step == LEARN_RECORDS) {
        save(job);
    } else if (job->step == LEARN_REPORTS) {
        job->step = LEARN_IDLE;
        job->step_ends_at = NEVER;
        job->notice.is_due = false;
        job->on_change(job);
    } else {
        cause_set(&why,
                  job->step == LEARN_AWAITS_OFF && !*job->pump->link->problem.text
                      ? _("the machine was not switched off within %d minutes")
                      : _("no command came from the machine within %d minutes"),
                  PATIENCE_MINUTES);
        give_up(job, &why);
    }
}

void learn_job_notify(struct learn_job *job)
{
    if (job->step == LEARN_IDLE)
        return;
    uint64_t now = clock_now();
    uint64_t off_at = job->step == LEARN_AWAITS_OFF ? watch_for_power_off(job, now) : NEVER;
    if (job->learner)
        learner_notify(job->learner);
    if (now >= off_at) {
        ask_for_power_on(job);
        off_at = NEVER;
    } else if (job->step == LEARN_AWAITS_ON && learner_has_heard(job->learner)) {
        record(job);
    } else if (now >= job->step_ends_at) {
        end_step(job);
    }
    timer_set(&job->timer, min_time(off_at, job->step_ends_at));
}

static void on_timer(struct timer *timer)
{
    learn_job_notify(CONTAINER_OF(timer, struct learn_job, timer));
}

void learn_job_start(struct learn_job *job, struct pump *pump, const struct status *status,
                     const struct options *options, void (*on_change)(struct learn_job *job))
{
    struct cause cause;
    if (!boot_folder_asks_for(options, "learn"))
        return;
    *job = (struct learn_job){.on_change = on_change,
                              .options = *options,
                              .pump = pump,
                              .status = status,
                              .quiet_since = NEVER};
    timer_init(&job->timer, on_timer);
    snprintf(job->script, sizeof job->script, "%s/" STARTUP_NAME, options->display.state);
    job->options.display.startup = job->script;
    int result =
        pump->link ? learner_check(pump->display, job->script, &cause)
                   : FAIL(&cause, -EINVAL,
                          _("the configuration has no line \"serial\", \"listen\" or \"connect\""));
    if (result < 0) {
        give_up(job, &cause);
    } else {
        advice_set_cause(&job->notice.advice, _("To learn the screen, switch the machine off"));
        advice_add_cure(&job->notice.advice,
                        _("Leave the Pi on. It needs a power supply of its own for this."));
        begin_step(job, LEARN_AWAITS_OFF, PATIENCE);
    }
    learn_job_notify(job);
}

void learn_job_finish(struct learn_job *job)
{
    learner_destroy(job->learner);
}

bool learn_job_has_the_panel(const struct learn_job *job)
{
    return job->notice.is_due && !has_fault(job);
}
