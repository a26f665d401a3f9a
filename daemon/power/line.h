/* The line that tells whether the machine is on: a GPIO, or a modem line of the UART. */
#pragma once

#include "base/cause.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>

struct power_options {
    const char *name; /* as it was given; NULL if no line is sensed */
    int modem_line;   /* its TIOCM_ bit, or 0 for a GPIO */
    int gpio;
    bool is_inverted;
};

struct power_line {
    const struct power_options *options;
    int changes; /* readable when there is one; -1 while the line is closed */

    /* For a modem line. */
    int port, changes_writer;
    pthread_t watcher;
    atomic_bool is_closing;
};

struct power_change {
    uint64_t time;
    int level; /* as from power_line_level() */
};

int power_options_parse(struct power_options *options, const char *value, struct cause *cause);

/* `port` is the open UART, which only a modem line needs. A failure's cause has its cure. */
int power_line_open(struct power_line *line, const struct power_options *options, int port,
                    struct cause *cause);
void power_line_close(struct power_line *line);

/* 1 if the machine is on, 0 if it is off, or a negative errno. */
int power_line_level(const struct power_line *line);

/* Returns false once no change is waiting. */
bool power_line_next_change(const struct power_line *line, struct power_change *change);
