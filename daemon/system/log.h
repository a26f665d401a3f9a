/* One line a message on stderr. No byte from outside breaks a line or reaches a terminal raw. */
#pragma once

#include "base/cause.h"

#include <syslog.h>

void log_init(void);
void log_line(int priority, const char *format, ...) PRINTF_LIKE(2);
#define log_error(...) log_line(LOG_ERR, __VA_ARGS__)
#define log_warning(...) log_line(LOG_WARNING, __VA_ARGS__)
#define log_info(...) log_line(LOG_INFO, __VA_ARGS__)

/* For what a host or a noisy line can repeat at will. Each text and each kind of line has an
 * allowance of its own. The kind is a cause's `kind`; NULL stands for the format. */
void log_limited_line(int priority, const void *kind, const char *format, ...) PRINTF_LIKE(3);
#define log_limited(...) log_limited_line(LOG_WARNING, NULL, __VA_ARGS__)
#define log_limited_as(kind, ...) log_limited_line(LOG_WARNING, kind, __VA_ARGS__)
#define log_limited_info(...) log_limited_line(LOG_INFO, NULL, __VA_ARGS__)
void log_report_suppressed(void);

/* Logs a warning unless it is the one that `last` already holds, for states that are retried. */
void log_on_change(struct cause *last, const char *format, ...) PRINTF_LIKE(2);
