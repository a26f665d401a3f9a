#include "daemon/system/log.h"

#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool to_journal;

void log_init(void)
{
    const char *stream = getenv("JOURNAL_STREAM");
    struct stat status;
    if (!stream || fstat(STDERR_FILENO, &status) < 0)
        return;
    struct phrase ours = phrase("%ju:%ju", (uintmax_t)status.st_dev, (uintmax_t)status.st_ino);
    to_journal = strcmp(stream, ours.text) == 0;
}

void log_line(int priority, const char *format, ...)
{
    char raw[1024];
    char line[1200];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(raw, sizeof raw, format, arguments);
    va_end(arguments);
    printable_copy(line, sizeof line, raw, strlen(raw));
    if (to_journal)
        fprintf(stderr, "<%d>%s\n", priority, line);
    else
        fprintf(stderr, "mdisplayd: %s\n", line);
}

void log_on_change(struct cause *last, const char *format, ...)
{
    struct cause now;
    va_list arguments;
    va_start(arguments, format);
    cause_vset(&now, format, arguments);
    va_end(arguments);
    if (strcmp(now.text, last->text) != 0)
        log_warning("%s", now.text);
    *last = now;
}
