/* The configuration file: its lines, its first mistake and its warnings. */
#include "daemon/config/internal.h"
#include "daemon/display/families.h"
#include "protocol/script.h"

#include <errno.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define LINE_LIMIT 1000 /* without comments; a longer file is something else */

static int add_line(struct config_file *file, const char *text, unsigned number, int error,
                    struct cause *cause)
{
    struct numbered_line *lines = reallocarray(file->lines, file->count + 1, sizeof *lines);
    if (!lines)
        return FAIL_NO_MEMORY(cause);
    file->lines = lines;
    lines[file->count] = (struct numbered_line){strdup(text), number, error};
    return lines[file->count].text ? (int)++file->count : FAIL_NO_MEMORY(cause);
}

static int read_lines(struct config_file *file, struct script *script, struct cause *cause)
{
    struct script_line line;
    int result;
    script_set_comments(script, config_line_length_before_comment);
    while ((result = script_next(script, &line, cause)) != 0) {
        unsigned number = script_line_number(script);
        if (result == -EINVAL || result == -E2BIG)
            result = add_line(file, script_raw_line(script), number, result, cause);
        else if (result > 0 && line.length > 0)
            result = add_line(file, line.text, number, 0, cause);
        if (result < 0)
            return result;
        if (file->count > LINE_LIMIT)
            return FAIL(cause, -EFBIG, "it has over %d lines of options", LINE_LIMIT);
    }
    return 0;
}

int config_file_read(struct config_file *file, const char *path, struct cause *cause)
{
    FILE *stream = fopen(path, "re");
    struct script *script = NULL;
    int result = stream ? script_open(&script, stream, SCRIPT_SIZE_LIMIT, KOREAN_ANSI, cause)
                        : FAIL(cause, -EINVAL, "%s", strerror(errno));
    if (result == 0)
        result = read_lines(file, script, cause);
    script_close(script);
    if (result < 0)
        cause_prefix(cause, _("cannot read %s"), path);
    return result;
}

void config_file_finish(struct config_file *file)
{
    for (size_t i = 0; i < file->count; i++)
        free(file->lines[i].text);
    free(file->lines);
}

/* The last of the first `count` lines that sets the option, or NULL. */
static const struct numbered_line *find_line(const struct config_file *file, size_t count,
                                             const char *option)
{
    while (option && count-- > 0) {
        struct config_line line = config_line_split(file->lines[count].text);
        struct option_row row;
        if (option_find(line.name, line.name_length, &row) && strcmp(row.name, option) == 0)
            return &file->lines[count];
    }
    return NULL;
}

static void note_mistake(struct options *options, const struct numbered_line *line,
                         const char *option, const struct cause *cause)
{
    if (options->mistake.exists)
        return;
    options->mistake = (struct config_mistake){true, .option = option, .cause = *cause};
    if (line) {
        options->mistake.line_number = line->number;
        options->mistake.line = excerpt_string(line->text);
    }
}

void config_file_blame(const struct config_file *file, struct options *options, const char *option,
                       const struct cause *cause)
{
    note_mistake(options, find_line(file, file->count, option), NULL, cause);
}

static int find_option(const struct numbered_line *numbered, struct option_row *row,
                       struct cause *cause)
{
    if (numbered->error == -E2BIG)
        return FAIL(cause, -EINVAL, _("the line is too long"));
    if (numbered->error)
        return FAIL(cause, -EINVAL,
                    _("the line has curly quotes or an unknown encoding; use straight quotes, and "
                      "save the file as UTF-8"));
    struct config_line line = config_line_split(numbered->text);
    struct excerpt name = excerpt(line.name, line.name_length);
    if (option_find(line.name, line.name_length, row))
        return row->command_line_only
                   ? FAIL(cause, -EINVAL,
                          _("the option '%s' is for the command line only; remove the line"),
                          name.text)
                   : 0;
    const char *nearest = option_nearest_name(line.name, line.name_length, true);
    if (!nearest)
        return FAIL(cause, -EINVAL,
                    _("unknown option '%s'; remove the line, or put # before it if it is a note"),
                    name.text);
    return FAIL(cause, -EINVAL, _("unknown option '%s'; you may mean \"%s%s%s\""), name.text,
                nearest, *line.value ? " = " : "", excerpt_string(line.value).text);
}

static bool takes_path(const struct option_row *row)
{
    return row->argument &&
           (strcmp(row->argument, "DIR") == 0 || strcmp(row->argument, "FILE") == 0);
}

/* `value` stays NULL where the line has none. */
static int read_value(struct options *options, const struct option_row *row, const char *text,
                      const char **value, struct cause *cause)
{
    char *bare = options_keep(options, "%s", text);
    if (!bare)
        return FAIL_NO_MEMORY(cause);
    /* A file's own name may have what looks like single quotes or a comment. */
    bool is_as_written = takes_path(row) && *text != '"' && access(text, F_OK) == 0;
    if (!is_as_written && config_line_bare_value(bare, cause) < 0)
        return -EINVAL;
    if (*text && *text != ';')
        *value = bare;
    if (options->boot_folder && takes_path(row) && *bare && *bare != '/') {
        *value = options_keep(options, "%s/%s", options->boot_folder, bare);
        if (!*value)
            return FAIL_NO_MEMORY(cause);
    }
    return 0;
}

static bool is_port_of_windows(const char *path)
{
    path += strspn(path, "\\.");
    return fnmatch("com[0-9 ]*", path, FNM_CASEFOLD) == 0 && access(path, F_OK) < 0;
}

/* Whether the option is right in itself, and only the model refuses it. */
static bool is_for_another_model(const struct option_row *row, const char *value,
                                 const struct model *model, struct cause *why)
{
    struct options trial = {.display.model = *model};
    return row->of_family && option_apply(&trial, row, value, why) == 0 &&
           families_complete_config(&trial.display, why) < 0;
}

static int apply_line(struct options *options, const struct numbered_line *line,
                      const struct option_row *row, const struct model *model, struct cause *cause)
{
    const char *value = NULL;
    if (row->link && options->source_from_command_line)
        return 0;
    if (options->boot_folder && strcmp(row->name, "state") == 0) {
        options_warn(options, "%s:%u: the line is ignored: saved settings are kept in %s",
                     options->config, line->number, options->boot_folder);
        return 0;
    }
    if (read_value(options, row, config_line_split(line->text).value, &value, cause) < 0)
        return -EINVAL;
    if (row->link && row->link->is_uart && value && is_port_of_windows(value))
        return FAIL(cause, -EINVAL,
                    _("only Windows has ports such as %s; write \"serial = /dev/serial0\" for the "
                      "Pi's pins, or \"serial = /dev/ttyUSB0\" for a USB adapter"),
                    excerpt_string(value).text);
    if (model && is_for_another_model(row, value, model, cause)) {
        options_warn(options, "%s:%u: the line is ignored: %s", options->config, line->number,
                     cause->text);
        return 0;
    }
    struct options changed = *options; /* a bad value may be half applied */
    if (option_apply(&changed, row, value, cause) < 0)
        return -EINVAL;
    *options = changed;
    return 0;
}

void config_file_apply(const struct config_file *file, struct options *options,
                       const struct model *model)
{
    for (size_t i = 0; i < file->count; i++) {
        const struct numbered_line *line = &file->lines[i];
        struct option_row row;
        struct cause cause;
        if (find_option(line, &row, &cause) < 0) {
            note_mistake(options, line, NULL, &cause);
            continue;
        }
        if (apply_line(options, line, &row, model, &cause) < 0)
            note_mistake(options, line, row.name, &cause);
        const struct numbered_line *earlier = row.adds_up ? NULL : find_line(file, i, row.name);
        if (earlier)
            options_warn(options,
                         "%s:%u: %s is also on line %u; the last one counts, so remove one",
                         options->config, line->number, row.name, earlier->number);
    }
}
