#include "daemon/tools/check/unit.h"

#include "base/words.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Both print Name=value lines. In the files' case, later ones add to or replace earlier ones. */
static const char *const sources[] = {
    "systemctl show mdisplayd.service 2>/dev/null",
    "grep -hs = /lib/systemd/system/mdisplayd.service"
    " /usr/local/lib/systemd/system/mdisplayd.service /etc/systemd/system/mdisplayd.service"
    " /etc/systemd/system/mdisplayd.service.d/*.conf",
};

static void add_line(struct unit *unit, const char *line)
{
    char **lines = reallocarray(unit->lines, unit->count + 1, sizeof *lines);
    if (!lines)
        return;
    unit->lines = lines;
    lines[unit->count] = strndup(line, strcspn(line, "\n"));
    if (lines[unit->count])
        unit->count++;
}

static void read_output(struct unit *unit, const char *command)
{
    FILE *output = popen(command, "re"); /* NOLINT(cert-env33-c): the command is a constant */
    if (!output)
        return;
    char *line = NULL;
    size_t size = 0;
    while (getline(&line, &size, output) > 0)
        add_line(unit, line);
    free(line);
    pclose(output);
}

void unit_load(struct unit *unit)
{
    *unit = (struct unit){0};
    for (size_t i = 0; i < ARRAY_LENGTH(sources); i++) {
        read_output(unit, sources[i]);
        if (*unit_value(unit, "ExecStart"))
            return;
        unit_finish(unit);
    }
}

void unit_finish(struct unit *unit)
{
    for (size_t i = 0; i < unit->count; i++)
        free(unit->lines[i]);
    free(unit->lines);
    *unit = (struct unit){0};
}

/* NULL for another setting's line. */
static const char *value_in(const char *line, const char *name)
{
    size_t length = strlen(name);
    return strncmp(line, name, length) == 0 && line[length] == '=' ? line + length + 1 : NULL;
}

const char *unit_value(const struct unit *unit, const char *name)
{
    for (size_t i = unit->count; i > 0; i--)
        if (value_in(unit->lines[i - 1], name))
            return value_in(unit->lines[i - 1], name);
    return "";
}

static bool next_word(struct words *words, struct path *copy)
{
    struct word word;
    struct cause unused;
    if (words_next(words, &word, &unused) <= 0 || word.length >= sizeof copy->text)
        return false;
    word_copy(&word, copy->text);
    return true;
}

bool unit_lists(const struct unit *unit, const char *name,
                bool (*test)(const char *word, const void *context), const void *context)
{
    bool found = false;
    for (size_t i = 0; i < unit->count; i++) {
        const char *value = value_in(unit->lines[i], name);
        if (!value)
            continue;
        if (!*value) /* which empties the list */
            found = false;
        struct words words = words_of(value, strlen(value));
        for (struct path word; next_word(&words, &word);)
            found |= test(word.text, context);
    }
    return found;
}

struct path unit_argument(const struct unit *unit, const char *option)
{
    const char *command = unit_value(unit, "ExecStart");
    struct words words = words_of(command, strlen(command));
    struct path word;
    while (next_word(&words, &word))
        if (strcmp(word.text, option) == 0 && next_word(&words, &word))
            return word;
    return (struct path){""};
}
