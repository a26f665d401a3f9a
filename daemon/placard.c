#include "daemon/placard.h"

#include "daemon/system/fd_store.h"
#include "daemon/system/log.h"
#include "daemon/system/loop.h"

#include <signal.h>
#include <string.h>
#include <systemd/sd-daemon.h>

static int on_signal(sd_event_source *source, const struct signalfd_siginfo *info, void *context)
{
    struct placard *placard = context;
    (void)source;
    if (info->ssi_signo == SIGHUP) /* the service's signal for a restart */
        fd_store_hand_over();
    placard->is_stopped |= info->ssi_signo != SIGUSR1;
    return 0;
}

static void on_timer(struct timer *timer)
{
    (void)timer; /* placard_wait() sees that it is no longer due */
}

static void on_panel_found(void *context, int sharp_density)
{
    (void)context;
    (void)sharp_density; /* a notice is drawn at the panel's own size */
}

void placard_open(struct placard *placard, const struct options *options)
{
    const struct model *model = &options->display.model;
    struct cause cause;
    *placard = (struct placard){.screen = screen_create(model->width, model->height, true)};
    int result = placard->screen ? loop_start(&placard->loop, on_signal, placard, &cause)
                                 : FAIL_NO_MEMORY(&cause);
    if (result == 0)
        timer_init(&placard->timer, on_timer);
    if (result == 0 && options->output.kind != OUTPUT_NONE)
        result = panel_create(&placard->panel, placard->screen, &options->output, on_panel_found,
                              NULL, &cause);
    /* A port that nobody reads would keep old commands, and the next display would show them. */
    fd_store_drop_untaken();
    placard->is_stopped = result < 0;
    if (result < 0)
        log_error("%s", cause.text);
}

void placard_close(struct placard *placard)
{
    panel_destroy(placard->panel);
    screen_destroy(placard->screen);
    sd_event_unref(placard->loop);
}

void placard_add_fact(struct placard *placard, const char *name, const char *value)
{
    struct notice_fact *fact = &placard->notice.facts[placard->notice.fact_count++];
    snprintf(fact->name, sizeof fact->name, "%s", name);
    printable_copy(fact->value, sizeof fact->value, value, strlen(value));
}

void placard_show(struct placard *placard, const struct advice *advice)
{
    if (!placard->notice.is_due)
        placard_add_fact(placard, _("Version"), "mdisplayd " MDISPLAYD_VERSION);
    placard->notice.is_due = true;
    placard->notice.advice = *advice;
    if (placard->panel)
        panel_show_notice(placard->panel, &placard->notice);
    sd_notifyf(0, "STATUS=%s", advice->cause);
}

void placard_wait(struct placard *placard, uint64_t duration)
{
    if (placard->is_stopped)
        return;
    timer_set(&placard->timer, clock_now() + min_time(duration, TIME_LIMIT));
    while (!placard->is_stopped && placard->timer.due != NEVER)
        placard->is_stopped |= sd_event_run(placard->loop, NEVER) < 0;
}

void placard_end_wait(struct placard *placard)
{
    timer_set(&placard->timer, NEVER);
}
