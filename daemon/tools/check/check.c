#include "daemon/tools/tools.h"

#include "daemon/system/clock.h"
#include "daemon/system/log.h"
#include "daemon/system/service.h"
#include "daemon/tools/check/report.h"
#include "daemon/tools/check/unit.h"
#include "render/text/system_fonts.h"

#include <errno.h>
#include <pwd.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool unit_names(const struct unit *unit, const char *option, const char *path)
{
    struct path named = unit_argument(unit, option);
    return *named.text && strcmp(path_resolve(path).text, path_resolve(named.text).text) == 0;
}

static void check_as_service(struct report *report, struct unit *unit)
{
    const char *config = report->options->config;
    const char *folder = report->options->boot_folder;
    struct cause cause;
    report_add(report, FINE, "mdisplayd " MDISPLAYD_VERSION);
    report_add(report, FINE, "options from %s", config ? config : "the command line");
    if (!config)
        return;
    unit_load(unit); /* while still root, who needs no D-Bus to ask systemd */
    if (folder ? unit_names(unit, "--boot-folder", folder) : unit_names(unit, "--config", config))
        report->unit = unit;
    struct path services_folder = unit_argument(unit, "--boot-folder");
    if (report->unit && !folder && access(services_folder.text, F_OK) == 0)
        report_add(report, WARNING, "the service does not read this file while %s exists",
                   services_folder.text);
    /* Root can open everything, so it would miss what the service's own user cannot. */
    if (geteuid() == 0 && (report->unit || strcmp(config, MDISPLAYD_CONFIG) == 0)) {
        if (service_become_user(&cause) < 0)
            report_add(report, PROBLEM, "%s", cause.text);
        else
            report_add(report, FINE, "checking as the user " SERVICE_USER);
    }
    if (!report->unit)
        return;
    const struct passwd *user = getpwuid(geteuid());
    report->is_another_user = !user || strcmp(user->pw_name, SERVICE_USER) != 0;
    report_add(report, FINE, "checking against the sandbox of mdisplayd.service%s",
               report->is_another_user ? ", but not as its user; run this with sudo" : "");
    const char *start = unit_value(unit, "WorkingDirectory"); /* of relative paths */
    if (chdir(*start == '/' ? start : "/") < 0)
        report_add(report, PROBLEM, "cannot enter %s: %s", start, strerror(errno));
}

static void check_options(struct report *report)
{
    const struct texts *warnings = &report->options->warnings;
    uint32_t baud = report->options->link.serial.baud;
    for (size_t i = 0; i < warnings->count; i++)
        report_add(report, WARNING, "%s", warnings->items[i]);
    if (baud && !baud_is_standard(baud))
        report_add(report, WARNING,
                   "baud: %u is no standard rate, such as 9600 or 115200; look for a slip in it",
                   (unsigned)baud);
}

static void print_finding(void *report, enum severity severity, const char *text)
{
    report_add(report, severity, "%s", text);
}

static void check_pinned_fonts(struct report *report)
{
    struct cause cause;
    int count = system_fonts_pin(report->options->fonts, &cause);
    if (count < 0)
        report_add(report, PROBLEM, "%s", cause.text);
    for (int rank = 0; rank < count; rank++)
        report_add(report, FINE, "pinned as %s: %s", rank == 0 ? "the built-in font" : "a fallback",
                   system_font_of_rank(FONTS_OF_DISPLAY, rank).path);
}

static void check_fonts(struct report *report)
{
    if (report->options->fonts)
        check_pinned_fonts(report);
    for (enum system_font which = SYSTEM_FONT_SANS; which <= SYSTEM_FONT_KOREAN_MYEONGJO; which++) {
        struct font_file file;
        struct cause cause;
        if (system_font_find(FONTS_INSTALLED, which, &file, &cause) == 0)
            report_add(report, FINE, "%s", file.path);
        else /* a display that cannot start without it says so below */
            report_add(report, WARNING, "%s", cause.text);
    }
    const struct family *family = report->options->display.model.family;
    if (family->check_fonts)
        family->check_fonts(&(struct card_survey){.report = print_finding, .context = report});
}

static void print_setting(void *report, const char *name, const char *value)
{
    report_add(report, FINE, "%s: %s", name, value);
}

static void warn_of(struct outlet *outlet, enum remark remark, const void *kind,
                    const char *problem)
{
    struct report *report = CONTAINER_OF(outlet, struct report, outlet);
    const struct card_rules *rules = report->options->display.model.family->card_rules;
    /* A complaint of one of its lines has a number after the colon. */
    struct phrase whole_file =
        phrase("%s: ", rules && rules->settings_file ? rules->settings_file : "");
    if (remark != REMARK_COMPLAINT)
        log_limited_as(kind, "%s", problem);
    else if (strncmp(problem, whole_file.text, strlen(whole_file.text)) == 0)
        report_add(report, PROBLEM,
                   "%s; no setting applies until it is a plain file that all can read (chmod a+r)",
                   problem);
    else
        report_add(report, WARNING, "%s; correct the file, or make it readable", problem);
}

static void check_display(struct report *report, struct line_settings *line)
{
    struct display_config config = options_for_display(report->options);
    struct display *display;
    struct cause cause;
    report_add(report, FINE, "%s, %dx%d", config_label(&config).text, config.model.width,
               config.model.height);
    report_add(report, FINE, "Card: %s", config.card ? config.card : "none");
    check_startup(report);
    if (display_create(&display, &config, &report->outlet, clock_now(), &cause) < 0) {
        report_add(report, PROBLEM, "%s", cause.text);
        return;
    }
    display->family->describe(display, &(struct setting_sink){print_setting, report});
    if (*display->saved_settings.text)
        report_add(report, FINE, "Saved settings: %s. For the factory's, delete that file",
                   display->saved_settings.text);
    *line = display->line;
    check_card(report, display);
    display_destroy(display);
}

int check_run(const struct options *options)
{
    struct report report = {.outlet.say = warn_of, .options = options};
    struct line_settings line = {115200, PARITY_NONE, 1};
    struct unit unit = {0};
    report_section("Configuration");
    check_as_service(&report, &unit);
    check_options(&report);
    check_permissions(&report);
    report_section("Fonts");
    check_fonts(&report);
    report_section("Display");
    check_display(&report, &line);
    check_ports(&report, line);
    check_panels(&report);
    if (options->display.model.family->touch && !options->touch.disabled)
        check_touchscreens(&report);
    free(unit.text);
    printf("\nProblems: %u. Warnings: %u.\n", report.counts[PROBLEM], report.counts[WARNING]);
    return report.counts[PROBLEM] > 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}
