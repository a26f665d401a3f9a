#include "daemon/status/caveat.h"

#include "daemon/system/log.h"

/* For the machine's operator, who has read no manual. */
static void put_into_words(const struct caveat *caveat, struct advice *advice)
{
    const struct display *display = caveat->display;
    if (caveat->own) {
        advice_set_cause(advice, "%s", _(caveat->own->cause));
        advice_add_cure(advice, "%s", _(caveat->own->cure));
        return;
    }
    switch (caveat->doubt) {
    case DOUBT_NONE:
        break;
    case DOUBT_MARKS:
        advice_set_cause(advice, display->screen->dots ? _("Faint parts are not confirmed")
                                                       : _("Hatched parts are not confirmed"));
        advice_add_cure(
            advice,
            _("They may be wrong. The display started after the machine, and has guessed them."));
        break;
    case DOUBT_MISFIT:
        advice_set_cause(advice, _("The start-up script does not fit what the machine shows"));
        advice_add_cure(advice,
                        _("Labels and values may not belong together, and some may be missing."));
        break;
    case DOUBT_SILENCE:
        advice_set_cause(advice, _("The machine has sent no command for over %ju s"),
                         (uintmax_t)(display->config.silence / SECOND));
        advice_add_cure(advice, _("This is its last picture. The values may have changed since."));
        break;
    case DOUBT_OLD:
        advice_set_cause(advice, _("This picture is old"));
        advice_add_cure(advice,
                        _("The display was stopped, and the machine has sent no command since."));
        break;
    case DOUBT_HOST_OFF:
        advice_set_cause(advice, _("The machine is off"));
        advice_add_cure(advice, _("If it is on, check the wire that \"host-power = %s\" senses."),
                        caveat->options->host_power.name);
        break;
    }
}

void caveat_notify(struct caveat *caveat)
{
    const struct display *display = caveat->display;
    uint64_t changes_at;
    const struct own_doubt *own;
    enum doubt doubt = display_gravest_doubt(display, clock_now(), &changes_at, &own);
    /* Each command moves the deadline for silence later. Waking early now and then costs less than
     * setting the timer each time. */
    if (changes_at < caveat->timer.due)
        timer_set(&caveat->timer, changes_at);
    if (doubt == caveat->doubt && own == caveat->own)
        return;
    if (caveat->doubt == DOUBT_SILENCE && doubt < DOUBT_SILENCE)
        log_limited_info("the host sends commands again");
    caveat->doubt = doubt;
    caveat->own = own;
    caveat->notice = (struct notice){.is_due = doubt != DOUBT_NONE,
                                     .is_caption = doubt != DOUBT_HOST_OFF,
                                     .keeps_backlight = doubt < DOUBT_SILENCE,
                                     .cause_is_public = true};
    put_into_words(caveat, &caveat->notice.advice);
    if (own || doubt == DOUBT_MISFIT || doubt == DOUBT_SILENCE)
        log_limited("%s. %s", caveat->notice.advice.cause, caveat->notice.advice.cure);
    screen_grey(display->screen, doubt >= DOUBT_SILENCE);
    caveat->on_change(caveat);
}

static void on_timer(struct timer *timer)
{
    caveat_notify(CONTAINER_OF(timer, struct caveat, timer));
}

void caveat_start(struct caveat *caveat, const struct display *display,
                  const struct options *options, void (*on_change)(struct caveat *caveat))
{
    *caveat = (struct caveat){.on_change = on_change, .display = display, .options = options};
    timer_init(&caveat->timer, on_timer);
    caveat_notify(caveat); /* a resumed picture must not look live for one frame */
}
