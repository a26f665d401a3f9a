/* An M Display's card: its pictures and fonts go through the commands that a host would send. */
#include "base/words.h"
#include "daemon/display/mdisplay/mdisplay.h"
#include "render/image/image.h"

#include <ctype.h>
#include <errno.h>
#include <fnmatch.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#define LINES_TO_TELL 200
#define BAD_LINE_LIMIT 5

static int try_command(struct card_survey *survey, const struct md_command *command,
                       struct cause *cause)
{
    struct md_renderer *renderer = mdisplay_of(survey->display)->renderer;
    int result = md_renderer_run(renderer, command, cause);
    while (result == -EINPROGRESS)
        result = md_renderer_resume(renderer, cause);
    return result;
}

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

/* Scripts are read, not run: their layers are the host's. */
static bool is_script(struct card_survey *survey, const char *path)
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
        return try_command(survey, &command, cause);
    default:
        return 0;
    }
}

static void check_script(struct card_survey *survey, const char *path)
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

static bool matches(const char *pattern, const char *path)
{
    return fnmatch(pattern, path, FNM_CASEFOLD | FNM_EXTMATCH) == 0;
}

static bool is_init_file(const struct card_survey *survey, const char *name)
{
    (void)survey;
    return strcasecmp(name, "init.txt") == 0;
}

/* A long name is a finding of its own, so the file is tried without regard to it. */
static bool try_file(struct card_survey *survey, const struct md_command *command, const char *cure)
{
    struct card *card = &survey->display->card;
    struct cause cause;
    card->short_names_only = false;
    int result = try_command(survey, command, &cause);
    card->short_names_only = survey->display->config.strict;
    return card_file_works(survey, result, &cause, cure);
}

static bool has_png_of_its_name(const struct card_survey *survey, const char *path)
{
    struct card card = {.folder = survey->display->card.folder};
    char png[PATH_MAX];
    struct card_file file;
    struct cause unused;
    snprintf(png, sizeof png, "%.*s.png", (int)(strrchr(path, '.') - path), path);
    if (card_open(&card, png, &file, &unused) < 0)
        return false;
    close(file.fd);
    return true;
}

static void check_name(struct card_survey *survey, const char *path)
{
    bool is_variant = matches("*@[2-4]x.png", path); /* no host names it */
    if (matches("*.@(png.png|jp?(e)g.jp?(e)g|txt.txt|ttf.ttf)", path))
        card_finding(survey, WARNING,
                     "%s has its extension twice, which Windows hides; take one off", path);
    else if (survey->display->config.strict && !is_variant && !card_path_is_short(path))
        card_finding(survey, WARNING, "%s: the module reads only 8.3 file names; rename it", path);
}

static void check_picture(struct card_survey *survey, const char *path, enum image_format format)
{
    struct md_command image = {md_spec_by_opcode(MD_OP_IMAGE), 3, .args[2].text = path};
    bool is_jpeg = format == FORMAT_JPEG;
    bool is_drawn = format == FORMAT_PNG || (is_jpeg && !survey->display->config.strict);
    if (format != FORMAT_PNG && has_png_of_its_name(survey, path)) {
        /* It may be only the artwork that the PNG was made from, so it need not work. */
        struct cause unused;
        survey->pictures += is_drawn && try_command(survey, &image, &unused) == 0;
    } else if (is_drawn) {
        survey->pictures += try_file(survey, &image, "copy it again, or save it anew as a PNG");
        check_name(survey, path);
    } else {
        card_finding(survey, WARNING,
                     "%s: Image draws no %s%s; if the host needs it, save it as a PNG", path,
                     image_format_name(format), is_jpeg ? " under --strict" : "");
    }
}

static void check_file(struct card_survey *survey, const char *path, bool has_init_file)
{
    /* Browsers on Windows save a JPEG as .jfif. */
    enum image_format format =
        matches("*.@(jfif|jpe)", path) ? FORMAT_JPEG : image_format_by_name(path);
    if (matches("init?(.txt)?(.txt|.rtf|.doc|.docx)", path)) {
        card_finding(survey, has_init_file ? WARNING : PROBLEM,
                     "%s is not read; save it as plain text, named init.txt", path);
    } else if (format != FORMAT_UNKNOWN) {
        check_picture(survey, path, format);
    } else if (matches("*.@(ttf|otf|ttc|woff|woff2)", path)) {
        struct md_command load = {md_spec_by_opcode(MD_OP_LOAD_FONT), 1, .args[0].text = path};
        survey->fonts += try_file(survey, &load, "copy it again, or get it as a .ttf or .otf");
        check_name(survey, path);
    } else if (matches("*.txt", path) && !matches("?(*/)readme*", path) &&
               is_script(survey, path)) {
        check_script(survey, path);
        check_name(survey, path);
    }
}

const struct card_rules mdisplay_card_rules = {"init.txt", is_init_file, check_file};
