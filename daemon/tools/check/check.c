#include "daemon/tools/check/check.h"

#include "daemon/display/display.h"
#include "daemon/system/service.h"
#include "daemon/tools/check/report.h"
#include "daemon/tools/check/unit.h"
#include "render/misung/bitmap_font.h"
#include "render/text/system_fonts.h"

#include <errno.h>
#include <pwd.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool is_services_config(const struct unit *unit, const char *config)
{
    struct path services = unit_argument(unit, "--config");
    return *services.text &&
           strcmp(path_resolve(config).text, path_resolve(services.text).text) == 0;
}

/* Root can open everything, so it would miss what the service's own user cannot. */
static void become_service_user(struct report *report)
{
    struct cause cause;
    if (service_become_user(&cause) < 0)
        report_add(report, PROBLEM, "%s", cause.text);
    else
        report_add(report, FINE, "checking as the user " SERVICE_USER);
}

static void check_as_service(struct report *report, struct unit *unit)
{
    const char *config = report->options->config;
    report_add(report, FINE, "options from %s", config ? config : "the command line");
    if (!config)
        return;
    unit_load(unit); /* while still root, who needs no D-Bus to ask systemd */
    if (is_services_config(unit, config))
        report->unit = unit;
    if (geteuid() == 0 && (report->unit || strcmp(config, MDISPLAYD_CONFIG) == 0))
        become_service_user(report);
    if (!report->unit)
        return;
    const struct passwd *user = getpwuid(geteuid());
    report->is_another_user = !user || strcmp(user->pw_name, SERVICE_USER) != 0;
    report_add(report, FINE, "checking against the sandbox of mdisplayd.service%s",
               report->is_another_user ? ", but not as its user; run this with sudo" : "");
    const char *folder = unit_value(unit, "WorkingDirectory"); /* where relative paths start */
    if (chdir(*folder == '/' ? folder : "/") < 0)
        report_add(report, PROBLEM, "cannot enter %s: %s", folder, strerror(errno));
}

static void check_fonts(struct report *report)
{
    for (enum system_font which = SYSTEM_FONT_SANS; which <= SYSTEM_FONT_KOREAN_MYEONGJO; which++) {
        struct font_file file;
        struct cause cause;
        if (system_font_find(which, &file, &cause) == 0)
            report_add(report, FINE, "%s", file.path);
        else /* a display that cannot start without it says so below */
            report_add(report, WARNING, "%s", cause.text);
    }
}

static void check_bitmap_fonts(struct report *report)
{
    for (enum bitmap_font_id id = 0; id < BITMAP_FONT_COUNT; id++) {
        char path[PATH_MAX];
        struct cause cause;
        if (bitmap_font_find(id, path, &cause) == 0)
            report_add(report, FINE, "%s", path);
        else
            report_add(report, PROBLEM, "%s", cause.text);
    }
}

struct setting_printer {
    struct setting_sink sink;
    struct report *report;
};

static void print_setting(struct setting_sink *sink, const char *name, const char *value)
{
    report_add(CONTAINER_OF(sink, struct setting_printer, sink)->report, FINE, "%s: %s", name,
               value);
}

static void warn_of(void *report, const char *problem)
{
    static const char whole_init_file[] = "init.txt: "; /* one of its lines has a number there */
    if (strncmp(problem, whole_init_file, strlen(whole_init_file)) == 0)
        report_add(report, PROBLEM,
                   "%s; no setting applies until it is a plain file that all can read (chmod a+r)",
                   problem);
    else
        report_add(report, WARNING, "%s; correct the file, or make it readable", problem);
}

static void check_startup(struct report *report, const char *path)
{
    if (!path || access(path, R_OK) == 0) {
        report_add(report, FINE, "Start-up script: %s", path ? path : "none");
        return;
    }
    bool is_absent = errno == ENOENT;
    report_add(report, is_absent ? WARNING : PROBLEM, "cannot read the start-up script %s: %s; %s",
               path, strerror(errno),
               is_absent ? "write it with --learn"
                         : "run chmod a+r on it, and chmod a+x on the folders above it");
}

static void check_display(struct report *report, struct line_settings *line)
{
    const struct options *options = report->options;
    struct display *display;
    struct cause cause;
    report_add(report, FINE, "%s, %dx%d", options_display_label(options).text, options->model.width,
               options->model.height);
    report_add(report, FINE, "Card: %s", options->card ? options->card : "none");
    check_startup(report, options->startup);
    if (display_create(&display, options, warn_of, report, &cause) < 0) {
        report_add(report, PROBLEM, "%s", cause.text);
        return;
    }
    struct setting_printer printer = {{print_setting}, report};
    display->ops->describe(display, &printer.sink);
    *line = display->line;
    check_card(report, display);
    display_destroy(display);
}

int check_run(const struct options *options)
{
    struct report report = {.options = options};
    struct line_settings line = {115200, PARITY_NONE, 1};
    struct unit unit = {0};
    report_section("Configuration");
    check_as_service(&report, &unit);
    check_permissions(&report);
    report_section("Fonts");
    check_fonts(&report);
    if (options->model.ops == &msmf320240_ops || options->model.ops == &mm21ce_ops)
        check_bitmap_fonts(&report);
    report_section("Display");
    check_display(&report, &line);
    check_ports(&report, line);
    check_panels(&report);
    if (options->model.ops->touch && !options->touch.disabled)
        check_touchscreens(&report);
    unit_finish(&unit);
    printf("\nProblems: %u. Warnings: %u.\n", report.problems, report.warnings);
    return report.problems > 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}
