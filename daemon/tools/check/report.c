#include "daemon/tools/check/report.h"

#include <stdarg.h>
#include <string.h>

void report_section(const char *title)
{
    printf("%s\n", title);
}

void report_count(struct report *report, enum severity severity)
{
    report->warnings += severity == WARNING;
    report->problems += severity == PROBLEM;
}

void report_vadd(struct report *report, enum severity severity, const char *format,
                 va_list arguments)
{
    static const char *const labels[] = {"", "warning: ", "PROBLEM: "};
    char raw[800];
    char line[900];
    vsnprintf(raw, sizeof raw, format, arguments);
    printable_copy(line, sizeof line, raw, strlen(raw));
    printf("  %s%s\n", labels[severity], line);
    report_count(report, severity);
}

void report_add(struct report *report, enum severity severity, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report_vadd(report, severity, format, arguments);
    va_end(arguments);
}
