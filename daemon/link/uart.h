/* A serial port's terminal settings and error counters. */
#pragma once

#include "daemon/link/link.h"

#include <limits.h>

/* Opens and locks the port. Absent is -ENOENT, and locked -EBUSY; the cause includes the cure. */
int uart_open(const char *path, struct cause *cause);

/* The port that the last daemon had open for this path, or -1 if there is none that still works. */
int uart_inherit(const char *path);

/* Raw mode with errors marked in the data. The settings are read back, because drivers accept what
 * they cannot do: -ENOTSUP names the difference, and the rest still applies. */
int uart_configure(int fd, const struct line_settings *line, const struct serial_options *options,
                   struct cause *cause);

/* An FTDI adapter holds bytes back for 16 ms otherwise. A port that refuses works all the same. */
void uart_ask_for_low_latency(int fd);

/* Whether everything written has left the transmitter. */
bool uart_is_drained(int fd);

/* Closing waits up to 30 s for output that flow control holds back, unless it is discarded. */
void uart_discard_output(int fd);

void uart_discard_input(int fd);
bool uart_has_input(int fd);
unsigned uart_overruns(int fd);

/* Commits bytes that were read into the input's space, resolving the marks. */
void uart_commit_marked(struct input *input, uint8_t *space, size_t length);

/* uart_advice.c */

/* Whether the kernel console or a login prompt uses the port. The cause includes the cure. */
bool uart_find_rival(const char *path, struct cause *cause);

/* Whether the path leads to a Pi 5's debug header, which is rarely what is meant. */
bool uart_is_debug_header(const char *path, struct cause *cause);

/* A USB adapter's name under /dev/serial, which outlasts replugging; empty if it has none. */
void uart_stable_name(int fd, char name[PATH_MAX]);
