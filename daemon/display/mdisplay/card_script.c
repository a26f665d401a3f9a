/* The scripts on an M Display's card. They are read, not run: their layers are the host's. */
#include "base/words.h"
#include "daemon/display/mdisplay/mdisplay.h"

#include <ctype.h>
#include <errno.h>

#define LINES_TO_TELL 200
#define BAD_LINE_LIMIT 5

static int open_script(const struct card_survey *survey, const char *path, size_t size_limit,
                       const char *ansi, struct script **script, struct cause *cause)
{
    struct card card = {.folder = survey->display->card.folder};
    FILE *stream;
    int result = card_open_stream(&card, path, &stream, cause);
    return result < 0 ? result : script_open(script, stream, size_limit, ansi, cause);
}

static bool is_final(int result)
{
    return result == 0 || result == -EFBIG || result == -EIO;
}

/* Prose can start with a command's name too, as in "Image files for the pump". */
static bool looks_like_a_command(struct md_parser *parser, const struct script_line *line)
{
    struct words words = words_of(line->text, line->length);
    struct word name;
    struct word argument;
    struct md_command command;
    struct cause unused;
    if (md_parse_text(parser, line->text, line->length, &command, &unused) == 0)
        return true;
    return command.spec && words_next(&words, &name, &unused) > 0 &&
           words_next(&words, &argument, &unused) > 0 && isdigit((unsigned char)*argument.text);
}

bool mdisplay_is_script(struct card_survey *survey, const char *path)
{
    struct script *script;
    struct script_line line;
    struct cause unused;
    unsigned lines = 0;
    unsigned commands = 0;
    /* In any size and encoding, so that a script is named when those are what is wrong. */
    if (open_script(survey, path, INT32_MAX, KOREAN_ANSI, &script, &unused) < 0)
        return false;
    while (script_line_number(script) < LINES_TO_TELL) {
        int result = script_next(script, &line, &unused);
        if (is_final(result))
            break;
        if (result > 0 && line.length > 0) {
            lines++;
            commands += looks_like_a_command(&mdisplay_of(survey->display)->parser, &line);
        }
    }
    script_close(script);
    return commands > 0 && 2 * commands >= lines;
}

static int check_line(struct card_survey *survey, const struct script_line *line,
                      struct cause *cause)
{
    struct md_parser *parser = &mdisplay_of(survey->display)->parser;
    struct md_command command;
    int result = md_parse_text(parser, line->text, line->length, &command, cause);
    if (result < 0)
        return result;
    switch (command.spec->opcode) {
    case MD_OP_RUN_SCRIPT:
        return FAIL(cause, -EINVAL, "a script cannot run another script");
    case MD_OP_FONT_SIZE:
    case MD_OP_IMAGE:
    case MD_OP_LOAD_FONT:
        return mdisplay_try_command(survey, &command, cause);
    default:
        return 0;
    }
}

void mdisplay_check_script(struct card_survey *survey, const char *path)
{
    const char *ansi = display_script_ansi(survey->display);
    struct script *script;
    struct script_line line;
    struct cause cause;
    unsigned bad_lines = 0;
    if (open_script(survey, path, SCRIPT_SIZE_LIMIT, ansi, &script, &cause) < 0) {
        card_finding(survey, PROBLEM, "%s: %s; split it", path, cause.text);
        return;
    }
    for (int result = 1; !is_final(result) && bad_lines < BAD_LINE_LIMIT;) {
        result = script_next(script, &line, &cause);
        if (result < 0 ||
            (result > 0 && line.length > 0 && check_line(survey, &line, &cause) < 0)) {
            card_finding(survey, PROBLEM, "%s:%u: %s; the script stops there until that is mended",
                         path, script_line_number(script), cause.text);
            bad_lines++;
        }
    }
    script_close(script);
    survey->scripts += bad_lines == 0;
}
