#include "daemon/app.h"

#include "base/replace_file.h"
#include "daemon/learn/job.h"
#include "daemon/output/panel.h"
#include "daemon/placard.h"
#include "daemon/power/supply.h"
#include "daemon/pump.h"
#include "daemon/script_source.h"
#include "daemon/status/caveat.h"
#include "daemon/status/status.h"
#include "daemon/system/fd_store.h"
#include "daemon/system/log.h"
#include "daemon/system/loop.h"
#include "daemon/touch/touch.h"
#include "daemon/web/web.h"
#include "render/image/png_write.h"
#include "render/text/system_fonts.h"

#include <errno.h>
#include <malloc.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <systemd/sd-daemon.h>

#define TIME_TO_SHOW_A_FAILURE (5 * SECOND)

struct app {
    const struct options *options;
    sd_event *loop;
    struct display *display;
    struct link *link;
    struct panel *panel;
    struct touch *touch;
    struct web *web;
    struct keeper *keeper;
    struct learner *learner;
    struct supply *supply;
    struct recorder recorder;
    struct script_source script;
    struct pump pump;
    struct status status;
    struct caveat caveat;
    struct learn_job learn_job;
    struct notice notice; /* of one of those three, as show_notice() chooses */
    unsigned logged_reset_count, logged_saved_fields;
};

static int write_png(void *context, FILE *stream)
{
    const struct app *app = context;
    return screen_write_png(app->display->screen, config_snapshot_density(&app->display->config),
                            stream);
}

static int save_snapshot(struct app *app)
{
    struct cause cause;
    int result = replace_file(app->options->snapshot, 0, write_png, app, &cause);
    if (result < 0)
        log_error("%s", cause.text);
    return result;
}

static int on_signal(sd_event_source *source, const struct signalfd_siginfo *info, void *context)
{
    struct app *app = context;
    (void)source;
    if (info->ssi_signo == SIGHUP) /* the service's signal for a restart */
        fd_store_hand_over();
    if (info->ssi_signo != SIGUSR1)
        return sd_event_exit(SD_EVENT_DEFAULT, EXIT_SUCCESS);
    if (app->options->snapshot)
        save_snapshot(app);
    else
        log_warning("SIGUSR1 asks for a snapshot, but there is no --snapshot FILE");
    return 0;
}

static void on_panel_found(void *context, int sharp_density)
{
    struct app *app = context;
    pump_apply(&app->pump, (struct event){EVENT_DENSITY, ORIGIN_DAEMON, .value = sharp_density});
}

/* The diagnosis says more than a caveat does, unless the host is known to be off. */
static void show_notice(struct app *app)
{
    bool is_diagnosis = app->status.notice.is_due && app->caveat.doubt != DOUBT_HOST_OFF &&
                        !learn_job_has_the_panel(&app->learn_job);
    const struct notice *otherwise =
        app->learn_job.notice.is_due ? &app->learn_job.notice : &app->caveat.notice;
    app->notice = is_diagnosis ? app->status.notice : *otherwise;
    const struct notice *on_panel =
        is_diagnosis && app->options->hides_status_screen ? otherwise : &app->notice;
    if (app->panel)
        panel_show_notice(app->panel, on_panel->is_due ? on_panel : NULL);
    if (app->web)
        web_notify(app->web);
}

static void on_status_change(struct status *status)
{
    show_notice(CONTAINER_OF(status, struct app, status));
}

static void on_caveat_change(struct caveat *caveat)
{
    show_notice(CONTAINER_OF(caveat, struct app, caveat));
}

static void on_learn_job_change(struct learn_job *job)
{
    show_notice(CONTAINER_OF(job, struct app, learn_job));
}

static void log_settings(struct app *app, const char *occasion)
{
    const struct display *display = app->display;
    const struct link_kind *link = app->options->link.kind;
    app->logged_reset_count = display->reset_count;
    if (link && link->is_live)
        log_limited_info("%s %s, %dx%d, %s%s, card %s", occasion,
                         config_label(&display->config).text, display->screen->width,
                         display->screen->height, pump_line_name(&app->pump).text,
                         dialect_words(display->family->dialect(display)).remark,
                         display->card.folder ? display->card.folder : "none");
}

/* Once for each setting, since some hosts change the backlight all day. */
static void log_saved_settings(struct app *app)
{
    const struct saved_changes *saved = &app->display->saved_settings;
    if (saved->fields & ~app->logged_saved_fields)
        log_info(advice_is_for_sd_card()
                     ? _("these settings are saved: %s. For the factory's, delete that file")
                     : _("these settings are saved: %s. For the factory's, delete that file and "
                         "restart mdisplayd"),
                 saved->text);
    app->logged_saved_fields |= saved->fields;
}

static void after_slice(struct pump *pump)
{
    struct app *app = CONTAINER_OF(pump, struct app, pump);
    if (app->display->reset_count != app->logged_reset_count && !app->display->held_by)
        log_settings(app, "reset as");
    log_saved_settings(app);
    if (app->supply)
        supply_notify(app->supply);
    status_notify(&app->status);
    caveat_notify(&app->caveat);
    learn_job_notify(&app->learn_job);
    if (app->panel)
        panel_refresh(app->panel);
    if (app->web)
        web_notify(app->web);
    if (app->learner)
        learner_notify(app->learner);
    if (pump_is_drained(pump)) {
        if (!app->keeper) /* the next run may bring the rest of a command */
            pump_apply(pump, (struct event){.kind = EVENT_HOST_LEFT, .origin = ORIGIN_HOST});
        display_present(app->display);
        sd_event_exit(SD_EVENT_DEFAULT, app->link->failed ? EXIT_FAILURE : EXIT_SUCCESS);
    }
}

static int open_source(struct app *app, struct cause *cause)
{
    const struct link_options *link = &app->options->link;
    struct line_settings line = display_port_line(app->display);
    if (app->options->script)
        return script_source_start(&app->script, &app->pump, app->options->script, cause);
    return link->kind ? link->kind->create(&app->link, link, &line, cause) : 0;
}

static int make_display(struct app *app, const struct display_config *config, struct cause *cause)
{
    display_destroy(app->display);
    app->display = NULL;
    int result = display_create(&app->display, config, &app->pump.outlet, clock_now(), cause);
    app->pump.display = app->display;
    return result;
}

/* In the state that the last daemon left, or else starting cold. */
static int start_display(struct app *app, struct cause *cause)
{
    const struct options *options = app->options;
    struct display_config config = options_for_display(options);
    int result = make_display(app, &config, cause);
    if (result < 0)
        return result;
    enum restore_outcome outcome =
        app->keeper && !options->learn ? keeper_restore(app->keeper, app->display) : RESTORE_COLD;
    if (outcome == RESTORE_WARM) {
        app->pump.may_hold_half_a_frame = true;
        return 0;
    }
    if (outcome == RESTORE_BLAMES_COLD_START)
        config.startup = NULL;
    if (outcome != RESTORE_COLD)
        result = make_display(app, &config, cause);
    if (result == 0)
        pump_apply(&app->pump,
                   (struct event){.kind = EVENT_START,
                                  .origin = options->demo ? ORIGIN_DEMO : ORIGIN_STARTUP});
    return result;
}

static int start(struct app *app, struct cause *cause)
{
    const struct options *options = app->options;
    int result = loop_start(&app->loop, on_signal, app, cause);
    if (result < 0)
        return result;
    pump_init(&app->pump, options->link.kind, after_slice);
    app->pump.trace.by_option = app->pump.outlet.wants_every_command = options->trace;
    app->pump.tally.fail_on = options->fail_on;
    result = options->fonts ? system_fonts_pin(options->fonts, cause) : 0;
    if (result >= 0 && options->resume)
        result = keeper_create(&app->keeper, options->resume, cause);
    if (result >= 0)
        result = start_display(app, cause);
    if (result < 0)
        return result;
    log_settings(app, "starting as");
    if (options->output.kind != OUTPUT_NONE)
        result = panel_create(&app->panel, app->display->screen, &options->output, on_panel_found,
                              app, cause);
    if (result >= 0)
        result = touch_create(&app->touch, &app->pump, app->panel, options, cause);
    if (result >= 0 && options->web.enabled)
        result = web_create(&app->web, &app->pump, app->panel, &app->notice, &options->web, cause);
    if (result >= 0 && options->learn)
        result = learner_create(&app->learner, app->display, options, cause);
    /* The link comes last: a PTY's symlink tells scripts that the daemon is ready. */
    if (result >= 0)
        result = open_source(app, cause);
    if (result >= 0 && options->record) /* after the link, which may be replaying that very file */
        result = recorder_open(&app->recorder, options->record, cause);
    if (result < 0)
        return result;
    if (app->link) {
        pump_attach(&app->pump, app->link, &app->recorder);
        status_start(&app->status, &app->pump, options, on_status_change);
    }
    if (app->keeper)
        keeper_start(app->keeper, app->display, app->link);
    app->pump.keeper = app->keeper;
    caveat_start(&app->caveat, app->display, options, on_caveat_change);
    learn_job_start(&app->learn_job, &app->pump, &app->status, options, on_learn_job_change);
    return options->host_power.name
               ? supply_create(&app->supply, &app->pump, &options->host_power, cause)
               : 0;
}

static void stop(struct app *app)
{
    status_finish(&app->status);
    supply_destroy(app->supply);
    web_destroy(app->web);
    keeper_destroy(app->keeper);
    learner_destroy(app->learner);
    learn_job_finish(&app->learn_job);
    touch_destroy(app->touch);
    recorder_close(&app->recorder);
    link_destroy(app->link);
    panel_destroy(app->panel);
    display_destroy(app->display);
    sd_event_unref(app->loop);
    log_report_suppressed();
}

/* Left alone, glibc comes to put even whole fonts in the heap, where they leave holes. A screen's
 * worth of pixels still goes there, since fresh pages take longer than drawing on them. */
static void keep_the_heap_small(void)
{
#ifdef M_MMAP_THRESHOLD
    mallopt(M_MMAP_THRESHOLD, (int)(3 * MIB));
    mallopt(M_TRIM_THRESHOLD, (int)(6 * MIB));
#endif
}

/* As sd_event_loop(), which would hide the watchdog's wake-ups. */
static int run_loop(struct app *app)
{
    int result = 0;
    while (result >= 0 && sd_event_get_state(SD_EVENT_DEFAULT) != SD_EVENT_FINISHED) {
        result = sd_event_run(SD_EVENT_DEFAULT, NEVER);
        if (app->keeper)
            keeper_note_alive(app->keeper);
    }
    if (result >= 0)
        sd_event_get_exit_code(SD_EVENT_DEFAULT, &result);
    return result;
}

/* systemd then starts the next daemon, which takes the picture over and tries again. */
static void show_failure(const struct options *options, const struct cause *cause)
{
    struct placard placard;
    struct advice advice;
    advice_set_cause(&advice, _("The display cannot start"));
    advice_add_cause(&advice, cause);
    if (options->boot_folder)
        advice_add_cure(&advice,
                        _("Correct mdisplayd.conf, or the files beside it on the SD card."));
    else if (options->config)
        advice_add_cure(&advice, _("The options are in %s."), options->config);
    advice_add_restart(&advice);
    placard_open(&placard, options);
    placard_show(&placard, &advice);
    placard_wait(&placard, TIME_TO_SHOW_A_FAILURE);
    if (!placard.is_stopped)
        fd_store_hand_over();
    placard_close(&placard);
}

/* The card image starts its network if the status has "tcp:" or "http:". */
static void announce_readiness(const struct app *app)
{
    const struct web_options *web = &app->options->web;
    struct phrase page = phrase(", workbench http://%s", address_name(&web->address).text);
    sd_notifyf(0, "STATUS=Host %s%s\nREADY=1",
               excerpt_string(app->link ? app->link->path : "none").text,
               web->enabled ? page.text : "");
}

int app_run(const struct options *options)
{
    struct app app = {.options = options, .recorder.fd = -1};
    struct cause cause;
    keep_the_heap_small();
    if (start(&app, &cause) < 0) {
        log_error("%s", cause.text);
        stop(&app);
        if (options_are_the_services(options) && options->output.kind != OUTPUT_NONE)
            show_failure(options, &cause);
        fd_store_drop_untaken();
        return EXIT_FAILURE;
    }
    fd_store_drop_untaken();
    announce_readiness(&app);
    int status = run_loop(&app);
    sd_notify(0, "STOPPING=1");
    if (status < 0)
        log_error("the event loop failed: %s", strerror(-status));
    if (options->snapshot && save_snapshot(&app) < 0)
        status = EXIT_FAILURE;
    if (app.learner && learner_save(app.learner, &cause) < 0) {
        log_error("%s", cause.text);
        status = EXIT_FAILURE;
    }
    stop(&app);
    return tally_report(&app.pump.tally) || status < 0 ? EXIT_FAILURE : status;
}
