/* The command line, and the configuration file that spells the same options. */
#pragma once

#include "base/language.h"
#include "daemon/display/config.h"
#include "daemon/link/link.h"
#include "daemon/output/scanout.h"
#include "daemon/power/line.h"
#include "daemon/tally.h"
#include "daemon/web/guard.h"

#include <stdio.h>

struct touch_options {
    bool disabled;
    const char *device; /* NULL takes every touchscreen */
    double matrix[6];   /* from the sensor to the panel, both from 0 to 1 */
};

struct texts {
    char **items;
    size_t count;
};

/* The first one in the configuration file, or in what its options mean together. */
struct config_mistake {
    bool exists;
    unsigned line_number; /* 0 if no one line has it */
    struct excerpt line;
    const char *option; /* whose value is wrong, or NULL */
    struct cause cause; /* with its cure */
};

struct options {
    struct display_config display; /* see options_for_display() */
    struct link_options link;
    const char *script; /* in a link's place */
    enum fail_on fail_on;
    const char *fonts;
    struct power_options host_power;
    const char *resume;
    bool learn;
    bool is_guided;      /* --learn stands alone */
    uint64_t learn_for;  /* microseconds, while the guide records */
    uint64_t started_at; /* by the kernel's clock */
    bool names_startup;  /* rather than leaving the script to the boot folder */
    struct touch_options touch;
    const char *snapshot;
    const char *record;
    struct web_options web;
    const char *config;
    const char *wanted_boot_folder;
    const char *boot_folder; /* NULL unless it is in use; its owner has no shell */
    struct output_options output;
    bool output_given;
    bool demo, trace, check, detect, help, version;
    bool hides_status_screen;
    enum language language;

    bool source_from_command_line;
    struct config_mistake mistake;
    struct texts warnings; /* about the configuration file */
    struct texts kept;     /* that the options point to */
};

/* Returns -EINVAL for bad usage. After a `mistake`, all the other options still have their values.
 * It also chooses the language. Call options_finish() either way. */
int options_parse(struct options *options, int argc, char *argv[], struct cause *cause);
void options_finish(struct options *options);
void options_print_help(FILE *stream);

/* Whether they ask for a display that runs until it is stopped, and for no tool or batch. */
bool options_are_for_serving(const struct options *options);

/* As that, and systemd has started it, so that nobody may be reading the log. */
bool options_are_the_services(const struct options *options);

/* With what the other options mean for the display. */
struct display_config options_for_display(const struct options *options);
