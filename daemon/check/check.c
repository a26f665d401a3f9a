#include "daemon/check/check.h"

#include "daemon/check/report.h"
#include "daemon/device/device.h"
#include "daemon/service.h"
#include "render/misung/bitmap_font.h"
#include "render/text/system_fonts.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Root can open everything, so it would miss what the service's own user cannot. */
static void check_as_service(struct report *report)
{
    const char *config = report->options->config;
    report_add(report, FINE, "options from %s", config ? config : "the command line");
    if (geteuid() != 0 || !config || strcmp(config, MDISPLAYD_CONFIG) != 0)
        return;
    struct cause cause;
    if (service_become_user(&cause) < 0)
        report_add(report, PROBLEM, "%s", cause.text);
    else
        report_add(report, FINE, "checking as the user " SERVICE_USER);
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
    report_add(report, WARNING, "%s; correct the file, or make it readable", problem);
}

static void check_display(struct report *report, struct line_settings *line)
{
    const struct options *options = report->options;
    struct device *device;
    struct cause cause;
    report_add(report, FINE, "%s, %dx%d", options->model.name, options->model.width,
               options->model.height);
    report_add(report, FINE, "Card: %s", options->card ? options->card : "none");
    if (options->startup && access(options->startup, R_OK) < 0)
        report_add(report, WARNING, "cannot read the start-up script %s: %s; write it with --learn",
                   options->startup, strerror(errno));
    else
        report_add(report, FINE, "Start-up script: %s",
                   options->startup ? options->startup : "none");
    if (device_create(&device, options, warn_of, report, &cause) < 0) {
        report_add(report, PROBLEM, "%s", cause.text);
        return;
    }
    struct setting_printer printer = {{print_setting}, report};
    device->ops->describe(device, &printer.sink);
    *line = device->line;
    device_destroy(device);
}

int check_run(const struct options *options)
{
    struct report report = {.options = options};
    struct line_settings line = {115200, PARITY_NONE, 1};
    report_section("Configuration");
    check_as_service(&report);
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
    printf("\nProblems: %u. Warnings: %u.\n", report.problems, report.warnings);
    return report.problems > 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}
