/* The command line, and the configuration file that spells the same options. */
#pragma once

#include "daemon/display/models.h"
#include "daemon/link/link.h"
#include "daemon/output/scanout.h"
#include "daemon/web/address.h"
#include "protocol/backpack/table.h"

#include <stdio.h>

struct touch_options {
    bool disabled;
    const char *device; /* NULL takes every touchscreen */
    double matrix[6];   /* from the sensor to the panel, both from 0 to 1 */
};

struct options {
    struct model model;
    int width, height; /* of --size, or 0 */
    int density;       /* 0 for auto */
    enum screen_colors colors;
    struct link_options link;
    const char *script; /* in a link's place */
    const char *card;
    const char *state;
    const char *resume;
    const char *startup;
    bool learn;
    bool is_guided;     /* --learn stands alone */
    uint64_t learn_for; /* microseconds, while the guide records */
    bool boot_page, has_mono_colors;
    struct glass mono_colors;
    unsigned quirks; /* enum ms_quirk */
    enum hd_rom rom;
    bool has_rom; /* or else the backpack's own applies */
    enum backpack_id backpack;
    struct touch_options touch;
    const char *snapshot;
    const char *record;
    struct web_options web;
    const char *config;
    struct output_options output;
    bool output_given;
    bool strict, demo, trace, check, detect, help, version;
    bool hides_status_screen;
    bool is_silent; /* for a display that plays a recording beside the real one: it logs nothing */

    bool source_from_command_line;
    char **strings; /* copied from the configuration file */
    size_t string_count;
};

/* Returns -EINVAL for bad usage. Call options_finish() either way. */
int options_parse(struct options *options, int argc, char *argv[], struct cause *cause);
void options_finish(struct options *options);
void options_print_help(FILE *stream);

struct display_label {
    char text[48];
};

/* The model, and a backpack other than the plain one: "hd44780-20x4 (openlcd)". */
struct display_label options_display_label(const struct options *options);

/* Of snapshots, whatever the screen's is at the time. */
static inline int options_snapshot_density(const struct options *options)
{
    return max_int(options->density, 1);
}
