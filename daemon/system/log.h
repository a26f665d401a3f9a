/* One line a message on stderr. Bytes from outside cannot break a line or reach the terminal raw.
 */
#pragma once

#include "base/cause.h"

#include <stdint.h>

void log_init(void);
void log_error(const char *format, ...) PRINTF_LIKE(1);
void log_warning(const char *format, ...) PRINTF_LIKE(1);
void log_info(const char *format, ...) PRINTF_LIKE(1);

/* For what a host or a noisy line can repeat at will. Each text and each kind of line has an
 * allowance of its own. The kind is the format, or else a cause's. */
void log_limited(const char *format, ...) PRINTF_LIKE(1);
void log_limited_as(const void *kind, const char *format, ...) PRINTF_LIKE(2);
void log_limited_info(const char *format, ...) PRINTF_LIKE(1);
void log_report_suppressed(void);

/* Logs a warning unless it is the one that `last` already holds, for states that are retried. */
void log_on_change(struct cause *last, const char *format, ...) PRINTF_LIKE(2);
