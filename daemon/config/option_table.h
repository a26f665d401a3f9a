/* The options that no family has to itself. */
#pragma once

#include "daemon/config/options.h"

struct option_row {
    const char *name;
    const char *argument; /* its name in the help; NULL for a flag */
    const char *help;
    /* NULL stores the value, or sets the flag, at `offset` in struct options. */
    int (*parse)(struct options *options, const char *value, struct cause *cause);
    size_t offset;
    /* If the value must be one of these, its place among them is stored there, in an enum. */
    const char *const *keywords;
    const struct link_kind *link; /* that it chooses; the value is its path */
    bool command_line_only;
    bool adds_up;                          /* when it is given again */
    bool takes_colors;                     /* whose # starts no comment */
    const struct family_option *of_family; /* that it stands for; NULL in the table */
};

extern const struct option_row option_rows[];
extern const size_t option_row_count;

/* option_row.c. A name may be in any letter case, and have _ for -. */
bool option_find(const char *text, size_t length, struct option_row *row);
const char *option_nearest_name(const char *text, size_t length, bool is_for_file); /* or NULL */

/* `value` is NULL where none was given. It must last. */
int option_apply(struct options *options, const struct option_row *row, const char *value,
                 struct cause *cause);
