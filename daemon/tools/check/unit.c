#include "daemon/tools/check/unit.h"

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

void unit_load(struct unit *unit)
{
    for (size_t i = 0; i < ARRAY_LENGTH(sources) && !*unit_value(unit, "ExecStart"); i++) {
        FILE *output =
            popen(sources[i], "re"); /* NOLINT(cert-env33-c): the command is a constant */
        size_t size = 0;
        free(unit->text);
        unit->text = NULL;
        ssize_t length = output ? getdelim(&unit->text, &size, '\0', output) : 0;
        unit->length = length > 0 ? (size_t)length : 0;
        for (size_t at = 0; at < unit->length; at++)
            if (unit->text[at] == '\n')
                unit->text[at] = '\0';
        if (output)
            pclose(output);
    }
}

/* The next value that the setting is given, from the line at `at` on. NULL after the last. */
static const char *next_value(const struct unit *unit, const char *name, size_t *at)
{
    size_t length = strlen(name);
    while (*at < unit->length) {
        const char *line = unit->text + *at;
        *at += strlen(line) + 1;
        if (strncmp(line, name, length) == 0 && line[length] == '=')
            return line + length + 1;
    }
    return NULL;
}

const char *unit_value(const struct unit *unit, const char *name)
{
    const char *last = "";
    size_t at = 0;
    for (const char *value; (value = next_value(unit, name, &at));)
        last = value;
    return last;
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

struct unit_list unit_list(const struct unit *unit, const char *name)
{
    struct unit_list list = {unit, name, 0, words_of("", 0)};
    size_t at = 0;
    for (const char *value; (value = next_value(unit, name, &at));)
        if (!*value) /* which empties the list */
            list.at = at;
    return list;
}

bool unit_list_next(struct unit_list *list, struct path *word)
{
    while (!next_word(&list->words, word)) {
        const char *value = next_value(list->unit, list->name, &list->at);
        if (!value)
            return false;
        list->words = words_of(value, strlen(value));
    }
    return true;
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
