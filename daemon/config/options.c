/* Puts the command line, the configuration file and the boot folder together. */
#include "daemon/config/internal.h"
#include "daemon/display/families.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

__attribute__((format(printf, 2, 0))) static char *add_text(struct texts *texts, const char *format,
                                                            va_list arguments)
{
    char **items = reallocarray(texts->items, texts->count + 1, sizeof *items);
    if (!items)
        return NULL;
    texts->items = items;
    return vasprintf(&items[texts->count], format, arguments) < 0 ? NULL : items[texts->count++];
}

static void free_texts(struct texts *texts)
{
    for (size_t i = 0; i < texts->count; i++)
        free(texts->items[i]);
    free(texts->items);
}

char *options_keep(struct options *options, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = add_text(&options->kept, format, arguments);
    va_end(arguments);
    return text;
}

void options_warn(struct options *options, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_text(&options->warnings, format, arguments);
    va_end(arguments);
}

void options_finish(struct options *options)
{
    free_texts(&options->kept);
    free_texts(&options->warnings);
}

static void set_defaults(struct options *options)
{
    struct cause unused;
    *options = (struct options){.touch.matrix = {1, 0, 0, 0, 1, 0}};
    model_find(&options->display.model, DEFAULT_MODEL, &unused);
}

struct command_line {
    int argc;
    char **argv;
    struct options options; /* that it gives on its own */
};

/* The command line comes last, so that it wins. */
static int apply_both(struct options *options, const struct config_file *file,
                      const struct command_line *given, const struct model *model,
                      struct cause *cause)
{
    const char *config = options->config;
    options->source_from_command_line = given->options.link.kind || given->options.script;
    config_file_apply(file, options, model);
    if (given->options.link.tcp.allowed.count > 0)
        options->link.tcp.allowed.count = 0;
    if (given->options.learn && options->boot_folder) /* nothing can be written there */
        options->display.startup = NULL;
    int result = command_line_apply(options, given->argc, given->argv, cause);
    options->config = config;
    return result;
}

/* A line's mistake is told in the language, and depends on the model, that a later line may set. */
static struct model look_ahead(const struct config_file *file, const struct command_line *given)
{
    struct options ahead;
    struct cause unused;
    set_defaults(&ahead);
    ahead.config = "";
    apply_both(&ahead, file, given, NULL, &unused);
    language_choose(ahead.language);
    options_finish(&ahead);
    return ahead.display.model;
}

static int add_defaults(struct options *options, struct cause *cause)
{
    if (options->boot_folder)
        return boot_folder_add_defaults(options, cause);
    /* A default, so that it holds with a configuration file of any age. */
    if (!options->display.startup && strcmp(options->config, MDISPLAYD_CONFIG) == 0 &&
        !options->source_from_command_line &&
        (options->is_guided || access(MDISPLAYD_STARTUP, F_OK) == 0))
        options->display.startup = MDISPLAYD_STARTUP;
    return 0;
}

static int parse_with_file(struct options *options, const struct command_line *given,
                           struct cause *cause)
{
    struct config_file file = {0};
    const char *culprit = NULL;
    if ((options->boot_folder && boot_folder_check_config(options, cause) < 0) ||
        config_file_read(&file, options->config, cause) < 0)
        config_file_blame(&file, options, NULL, cause);
    struct model model = look_ahead(&file, given);
    int result = apply_both(options, &file, given, &model, cause);
    if (result == 0)
        result = add_defaults(options, cause);
    if (result == 0 && combination_settle(options, &culprit, cause) < 0)
        config_file_blame(&file, options, culprit, cause);
    config_file_finish(&file);

    const struct config_mistake *mistake = &options->mistake;
    if (!mistake->exists)
        return result;
    *cause = mistake->cause;
    if (mistake->option)
        cause_prefix(cause, "%s", mistake->option);
    if (mistake->line_number)
        cause_prefix(cause, "%s:%u", options->config, mistake->line_number);
    return -EINVAL;
}

int options_parse(struct options *options, int argc, char *argv[], struct cause *cause)
{
    const char *unused;
    set_defaults(options);
    int result = command_line_apply(options, argc, argv, cause);
    if (result < 0 || options->help || options->version)
        return result;
    language_choose(options->language);
    const struct command_line given = {argc, argv, *options};
    const char *folder = options->wanted_boot_folder;
    /* On their own, these are about the service. */
    if (argc == 2 && (options->learn || options->check || options->detect)) {
        folder = MDISPLAYD_BOOT_FOLDER;
        if (options->learn || access(MDISPLAYD_CONFIG, F_OK) == 0)
            options->config = MDISPLAYD_CONFIG;
    }
    result = boot_folder_open(options, folder, cause);
    advice_choose_sd_card(options->boot_folder != NULL);
    if (result < 0 || !options->config)
        return result < 0 ? result : combination_settle(options, &unused, cause);

    const struct options found = *options;
    set_defaults(options);
    options->kept = found.kept;
    options->config = found.config;
    options->boot_folder = found.boot_folder;
    options->is_guided = found.learn && argc == 2;
    return parse_with_file(options, &given, cause);
}

bool options_are_for_serving(const struct options *options)
{
    return !options->check && !options->detect && !options->learn && !options->script &&
           (!options->link.kind || options->link.kind->is_live);
}

bool options_are_the_services(const struct options *options)
{
    return options_are_for_serving(options) && getenv("NOTIFY_SOCKET");
}

struct display_config options_for_display(const struct options *options)
{
    struct display_config config = options->display;
    config.baud = options->link.serial.baud;
    config.lists_texts = options->web.enabled;
    config.senses_host_power = options->host_power.name != NULL;
    if (!options->link.kind || !options->link.kind->is_live)
        config.silence = 0;
    if (options->learn) /* the script is to be written, not run */
        config.startup = NULL;
    if (config.density == 0 && options->output.kind == OUTPUT_NONE)
        config.density = 1;
    return config;
}
