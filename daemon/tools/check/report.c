#include "daemon/tools/check/report.h"

#include <stdarg.h>
#include <string.h>

void report_section(const char *title)
{
    printf("%s\n", title);
}

void report_add(struct report *report, enum severity severity, const char *format, ...)
{
    static const char *const labels[] = {"", "warning: ", "PROBLEM: "};
    char raw[800];
    char line[900];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(raw, sizeof raw, format, arguments);
    va_end(arguments);
    printable_copy(line, sizeof line, raw, strlen(raw));
    printf("  %s%s\n", labels[severity], line);
    report->counts[severity]++;
}
