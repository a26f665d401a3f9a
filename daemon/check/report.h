/* The findings of --check, printed as they come. */
#pragma once

#include "daemon/options.h"

enum severity { FINE, WARNING, PROBLEM };

struct report {
    const struct options *options;
    unsigned warnings, problems;
};

void report_section(const char *title);
void report_add(struct report *report, enum severity severity, const char *format, ...)
    PRINTF_LIKE(3);

/* Whether the packaged service is running, and so holds the port and the panel rightfully. */
bool service_is_running(void);

void check_ports(struct report *report, struct line_settings line);
void check_panels(struct report *report);
void check_touchscreens(struct report *report);
