#include "client/ctl/prompt.h"

#include "base/words.h"
#include "protocol/mdisplay/table.h"

#include <editline/readline.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>

static bool name_starts_with(const struct md_spec *spec, struct word start)
{
    return strncasecmp(spec->name, start.text, start.length) == 0;
}

static char *next_completion(const char *start, int state)
{
    static size_t next;
    for (next = state ? next : 0; next < md_spec_count; next++)
        if (name_starts_with(&md_specs[next], word_of(start)))
            return strdup(md_specs[next++].name);
    return NULL;
}

static char **complete(const char *text, int start, int end)
{
    (void)end;
    rl_attempted_completion_over = 1; /* local file names mean nothing to the display */
    return start == 0 ? rl_completion_matches(text, next_completion) : NULL;
}

static void print_help(struct word start)
{
    for (size_t i = 0; i < md_spec_count; i++)
        if (name_starts_with(&md_specs[i], start))
            printf("%s %s\n    %s\n", md_specs[i].name, md_specs[i].usage, md_specs[i].summary);
}

/* Returns false to quit. */
static bool take_line(const struct session *session, const char *line, int *status)
{
    struct words words = words_of(line, strlen(line));
    struct word first = word_of(line);
    struct word second = word_of("");
    struct cause cause;
    if (words_next(&words, &first, &cause) == 0 || *first.text == '#')
        return true;
    if (word_is(&first, "quit") || word_is(&first, "exit"))
        return false;
    add_history(line);
    if (word_is(&first, "help")) {
        words_next(&words, &second, &cause);
        print_help(second);
        return true;
    }
    int result = send_line(session, line, &cause);
    puts(result == 0 ? "Ack 0000" : cause.text);
    *status = result ? result : *status;
    return true;
}

int command_prompt(const struct session *session)
{
    int status = 0;
    setlocale(LC_CTYPE, ""); /* for typing Korean */
    rl_attempted_completion_function = complete;
    puts("Type a command, help [NAME], or quit. Tab completes.");
    for (bool more = true; more;) {
        fflush(stdout);
        char *line = readline("mdisplay> ");
        more = line && take_line(session, line, &status);
        free(line);
    }
    return status;
}
