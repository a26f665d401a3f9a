/* The findings of --check, printed as they come. */
#pragma once

#include "daemon/config/options.h"
#include "daemon/display/display.h"

struct unit;

struct report {
    struct outlet outlet; /* of the display that is tried */
    const struct options *options;
    const struct unit *unit;      /* NULL unless the options are the service's */
    bool is_another_user;         /* than the service's, so its file permissions are unknown */
    unsigned counts[PROBLEM + 1]; /* of each severity */
};

void report_section(const char *title);
void report_add(struct report *report, enum severity severity, const char *format, ...)
    PRINTF_LIKE(3);

void check_permissions(struct report *report);
void check_startup(struct report *report);
void check_card(struct report *report, struct display *display);
void check_ports(struct report *report, struct line_settings line);
void check_panels(struct report *report);
void check_touchscreens(struct report *report);
