#include "base/option_value.h"
#include "base/words.h"
#include "daemon/config/option_table.h"
#include "daemon/display/families.h"
#include "protocol/script.h"

#include <errno.h>
#include <fnmatch.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

/* A family's option gets a row made for it. */
static bool find_row(const char *name, size_t length, struct option_row *row)
{
    struct word word = {name, length, false};
    for (size_t i = 0; i < option_row_count; i++) {
        *row = option_rows[i];
        if (word_is(&word, row->name))
            return true;
    }
    for (size_t i = 0; families[i]; i++) {
        for (const struct family_option *own = families[i]->options; own && own->name; own++) {
            *row = (struct option_row){own->name, own->argument, .of_family = own};
            if (word_is(&word, row->name))
                return true;
        }
    }
    return false;
}

/* `value` is NULL where none was given. */
static int apply(struct options *options, const struct option_row *row, const char *value,
                 struct cause *cause)
{
    void *field = (char *)options + row->offset;
    if (row->argument && (!value || !*value))
        return FAIL(cause, -EINVAL, "it needs a value, %s", row->argument);
    if (!row->argument) {
        bool is_on;
        int result = option_flag(value ? value : "yes", &is_on, cause);
        if (row->of_family)
            config_choose(&options->display, row->name, is_on);
        else
            *(bool *)field = is_on;
        return result;
    }
    if (row->of_family)
        return row->of_family->parse(&options->display, value, cause);
    if (row->keywords)
        return option_keyword(value, row->keywords, field, cause);
    bool is_second_link = row->link && options->link.kind && options->link.kind != row->link;
    if (row->link) {
        options->link.kind = row->link;
        options->link.path = value;
    } else if (!row->parse) {
        *(const char **)field = value;
    }
    if (is_second_link || (options->script && options->link.kind))
        return FAIL(cause, -EINVAL, "give only one of serial, pty, listen, replay and script");
    return row->parse ? row->parse(options, value, cause) : 0;
}

static int apply_arguments(struct options *options, int argc, char *argv[], struct cause *cause)
{
    for (int i = 1; i < argc; i++) {
        const char *argument = strcmp(argv[i], "-h") == 0 ? "--help" : argv[i];
        size_t length = strcspn(argument, "=");
        struct option_row row;
        if (strncmp(argument, "--", 2) != 0 || !find_row(argument + 2, length - 2, &row))
            return FAIL(cause, -EINVAL, "unknown option '%s'", argument);
        const char *value = argument[length] ? argument + length + 1 : NULL;
        if (!value && row.argument && i + 1 < argc)
            value = argv[++i];
        if (apply(options, &row, value, cause) < 0) {
            cause_prefix(cause, "--%s%s%s", row.name, value ? " " : "", value ? value : "");
            return -EINVAL;
        }
    }
    return 0;
}

/* Copies a value from the file, without its quotes if it has them. */
static int keep_value(struct options *options, const char *text, const char **value,
                      struct cause *cause)
{
    struct word word = word_of(text);
    struct words words = words_of(text, word.length);
    if (*text == '"' && words_next(&words, &word, cause) < 0)
        return -EINVAL;
    char **strings = reallocarray(options->strings, options->string_count + 1, sizeof *strings);
    if (!strings)
        return FAIL_NO_MEMORY(cause);
    options->strings = strings;
    char *copy = malloc(word.length + 1);
    if (!copy)
        return FAIL_NO_MEMORY(cause);
    word_copy(&word, copy);
    *value = strings[options->string_count++] = copy;
    return 0;
}

/* A line is `name = value`. The command line's spelling, `--name value`, works too. */
static int apply_config_line(struct options *options, const char *line, struct cause *cause)
{
    line += strspn(line, "-");
    size_t length = strcspn(line, " \t=");
    struct option_row row;
    if (!find_row(line, length, &row) || row.command_line_only)
        return FAIL(cause, -EINVAL, "unknown option '%s'", excerpt(line, length).text);
    if (row.link && options->source_from_command_line)
        return 0;
    const char *rest = line + length + strspn(line + length, " \t=");
    const char *value = NULL;
    int result = *rest ? keep_value(options, rest, &value, cause) : 0;
    if (result == 0)
        result = apply(options, &row, value, cause);
    if (result < 0)
        cause_prefix(cause, "%s", row.name);
    return result;
}

static int apply_config(struct options *options, const char *path, struct cause *cause)
{
    FILE *stream = fopen(path, "re");
    struct script *script;
    struct script_line line;
    if (!stream)
        return FAIL(cause, -EINVAL, "cannot read %s: %s", path, strerror(errno));
    int result = script_open(&script, stream, SCRIPT_SIZE_LIMIT, KOREAN_ANSI, cause);
    if (result < 0) {
        cause_prefix(cause, "%s", path);
        return result;
    }
    while (result >= 0 && (result = script_next(script, &line, cause)) > 0)
        result = line.length ? apply_config_line(options, line.text, cause) : 0;
    if (result < 0)
        cause_prefix(cause, "%s:%u", path, script_line_number(script));
    script_close(script);
    return result;
}

static bool is_bare_port_name(const char *path)
{
    static const char *const patterns[] = {"tty[A-Z]*", "serial[0-9]", "serial/by-*",
                                           "rfcomm[0-9]*"};
    for (size_t i = 0; i < ARRAY_LENGTH(patterns); i++)
        if (fnmatch(patterns[i], path, 0) == 0)
            return access(path, F_OK) < 0;
    return false;
}

static int complete_source(struct options *options, struct cause *cause)
{
    enum link_need need = link_need(&options->link);
    char path[PATH_MAX];
    if (options->detect && need == NEEDS_TCP_PORT)
        return FAIL(cause, -EINVAL,
                    "--detect is for a UART; over TCP, the log names a wrong protocol or model");
    if (need == NEEDS_TCP_PORT)
        return allow_list_check(&options->link.tcp.allowed, &options->link.tcp.address, cause);
    if (options->detect && need != NEEDS_UART)
        return FAIL(cause, -EINVAL, "--detect needs the port to listen on: --serial DEVICE");
    if (need != NEEDS_UART || !is_bare_port_name(options->link.path))
        return 0;
    snprintf(path, sizeof path, "/dev/%s", options->link.path);
    return keep_value(options, path, &options->link.path, cause);
}

static int complete_host_power(struct options *options, struct cause *cause)
{
    const struct link_kind *link = options->link.kind;
    struct power_options *power = &options->host_power;
    if (power->name && power->modem_line == TIOCM_CTS && options->link.serial.rtscts)
        return FAIL(cause, -EINVAL,
                    "--rtscts needs CTS for itself; give --host-power another line");
    if (!power->name || (link && (power->modem_line ? link->is_uart : link->is_live)))
        return 0;
    /* In a file it does no harm: that also serves behind a PTY, and to replay a recording. */
    if (!options->config)
        return FAIL(cause, -EINVAL, "--host-power %s needs %s", power->name,
                    power->modem_line ? "--serial, the port with that line"
                                      : "a host: --serial, --pty or --listen");
    power->name = NULL;
    return 0;
}

static int complete(struct options *options, struct cause *cause)
{
    for (size_t i = 0; families[i]; i++)
        if (families[i]->complete_config &&
            families[i]->complete_config(&options->display, cause) < 0)
            return -EINVAL;
    if (complete_source(options, cause) < 0 || complete_host_power(options, cause) < 0)
        return -EINVAL;
    const struct link_kind *link = options->link.kind;
    bool is_batch = options->script || (link && !link->is_live);
    if (!link && !options->script && !options->check && !options->demo && !options->web.enabled)
        return FAIL(cause, -EINVAL,
                    "nothing to listen to; give --serial, --pty, --listen, --replay, --script, "
                    "--web or --demo");
    if (options->demo && options->script)
        return FAIL(cause, -EINVAL, "--demo and --script cannot share the screen");
    if (options->record && !link)
        return FAIL(cause, -EINVAL, "--record needs a host: --serial, --pty, --listen or --replay");
    if (options->learn && !link)
        return FAIL(cause, -EINVAL, "--learn needs a host: --serial, --pty, --listen or --replay");
    if (options->learn && !options->display.startup)
        return FAIL(cause, -EINVAL, "--learn needs --startup FILE, the script that it writes");
    if (options->web.enabled && options->web.takes_uploads && !options->display.card)
        return FAIL(cause, -EINVAL, "--web-upload needs --card, the folder that the files go to");
    /* In a file these do no harm: it also serves while web is off, and for both services. */
    if (!options->config && options->web.takes_uploads && !options->web.enabled)
        return FAIL(cause, -EINVAL, "--web-upload needs --web, the workbench that takes the files");
    if (!options->config && options->link.pace && link_need(&options->link) != NEEDS_PTY)
        return FAIL(cause, -EINVAL, "--pace is for --pty only");
    if (!options->config && options->link.tcp.allowed.count > 0 &&
        link_need(&options->link) != NEEDS_TCP_PORT)
        return FAIL(cause, -EINVAL, "--allow is for --listen only");
    if (is_batch && !options->output_given)
        options->output.kind = OUTPUT_NONE;
    return web_options_check(&options->web, cause);
}

static void set_defaults(struct options *options)
{
    struct cause unused;
    *options = (struct options){.touch.matrix = {1, 0, 0, 0, 1, 0}};
    model_find(&options->display.model, DEFAULT_MODEL, &unused);
}

int options_parse(struct options *options, int argc, char *argv[], struct cause *cause)
{
    set_defaults(options);
    int result = apply_arguments(options, argc, argv, cause);
    if (result < 0 || options->help || options->version)
        return result;
    const char *config = options->config;
    bool is_guided = options->learn && argc == 2;
    if (is_guided ||
        ((options->check || options->detect) && argc == 2 && access(MDISPLAYD_CONFIG, F_OK) == 0))
        config = MDISPLAYD_CONFIG; /* on their own, these are about the service */
    if (config) {
        /* Start again with the file first, so that the command line wins. */
        bool has_source = options->link.kind || options->script;
        bool has_allow_list = options->link.tcp.allowed.count > 0;
        set_defaults(options);
        options->source_from_command_line = has_source;
        options->config = config;
        options->is_guided = is_guided;
        /* A default, so that it holds with a configuration file of any age. */
        if (strcmp(config, MDISPLAYD_CONFIG) == 0 && !has_source &&
            (is_guided || access(MDISPLAYD_STARTUP, F_OK) == 0))
            options->display.startup = MDISPLAYD_STARTUP;
        result = apply_config(options, config, cause);
        if (has_allow_list)
            options->link.tcp.allowed.count = 0;
        if (result == 0)
            result = apply_arguments(options, argc, argv, cause);
    }
    return result < 0 ? result : complete(options, cause);
}

void options_finish(struct options *options)
{
    for (size_t i = 0; i < options->string_count; i++)
        free(options->strings[i]);
    free(options->strings);
}

struct display_config options_for_display(const struct options *options)
{
    struct display_config config = options->display;
    config.baud = options->link.serial.baud;
    config.senses_host_power = options->host_power.name != NULL;
    if (!options->link.kind || !options->link.kind->is_live)
        config.silence = 0;
    if (options->learn) /* the script is to be written, not run */
        config.startup = NULL;
    if (config.density == 0 && options->output.kind == OUTPUT_NONE)
        config.density = 1;
    return config;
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
