/* The command line, and its help. */
#include "daemon/config/internal.h"
#include "daemon/display/families.h"

#include <errno.h>
#include <string.h>

static int refuse_unknown(const char *argument, struct cause *cause)
{
    const char *name = argument + strspn(argument, "-");
    const char *nearest = option_nearest_name(name, strcspn(name, "="), false);
    return FAIL(cause, -EINVAL, "unknown option '%s'%s%s", argument,
                nearest ? "; you may mean --" : "", nearest ? nearest : "");
}

int command_line_apply(struct options *options, int argc, char *argv[], struct cause *cause)
{
    for (int i = 1; i < argc; i++) {
        const char *argument = strcmp(argv[i], "-h") == 0 ? "--help" : argv[i];
        size_t length = strcspn(argument, "=");
        struct option_row row;
        if (strncmp(argument, "--", 2) != 0 || !option_find(argument + 2, length - 2, &row))
            return refuse_unknown(argument, cause);
        const char *value = argument[length] ? argument + length + 1 : NULL;
        if (!value && row.argument && i + 1 < argc)
            value = argv[++i];
        if (option_apply(options, &row, value, cause) < 0) {
            cause_prefix(cause, "--%s%s%s", row.name, value ? " " : "", value ? value : "");
            return -EINVAL;
        }
    }
    return 0;
}

static void print_option(FILE *stream, const char *name, const char *argument, const char *help)
{
    fprintf(stream, "  --%s %-*s%s\n", name, 22 - (int)strlen(name), argument ? argument : "",
            help);
}

void options_print_help(FILE *stream)
{
    fputs("Usage: mdisplayd [OPTION]...\nStand in for a serial display module.\n\n", stream);
    for (const struct option_row *row = option_rows; row < option_rows + option_row_count; row++) {
        print_option(stream, row->name, row->argument, row->help);
        for (size_t i = 0; families[i]; i++)
            for (const struct family_option *own = families[i]->options; own && own->name; own++)
                if (strcmp(own->follows, row->name) == 0)
                    print_option(stream, own->name, own->argument, own->help);
    }
    fprintf(stream, "\nModels: %s.\n", model_names().text);
    for (size_t i = 0; families[i]; i++)
        if (families[i]->print_help)
            families[i]->print_help(stream);
}
