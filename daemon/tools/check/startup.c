/* Runs the start-up script on a display of its own, and names each line that fails. */
#include "base/text_file.h"
#include "daemon/learn/draft.h"
#include "daemon/tools/check/report.h"

#include <errno.h>
#include <string.h>

#define BAD_LINE_LIMIT 10

struct trial {
    struct outlet outlet;
    struct report *report;
    unsigned bad_lines;
};

static void name_bad_line(struct outlet *outlet, enum remark remark, const void *kind,
                          const char *text)
{
    struct trial *trial = CONTAINER_OF(outlet, struct trial, outlet);
    (void)kind;
    if (remark == REMARK_STARTUP && ++trial->bad_lines <= BAD_LINE_LIMIT)
        report_add(trial->report, PROBLEM, "%s", text);
}

/* Returns whether the script has any mark. */
static bool run_script(struct report *report, struct display_config config)
{
    struct trial trial = {{.say = name_bad_line}, report, 0};
    struct display *display;
    struct cause cause;
    config.state = NULL; /* a script can save settings */
    config.density = 1;
    if (display_create(&display, &config, &trial.outlet, 0, &cause) < 0)
        return false; /* the next display fails likewise, and that is reported */
    display_apply(display, &(struct event){.kind = EVENT_START, .origin = ORIGIN_STARTUP});
    while (display->cold_start.startup)
        display_skip_ahead(display);
    if (trial.bad_lines > BAD_LINE_LIMIT)
        report_add(report, FINE, "and %u more lines of it fail", trial.bad_lines - BAD_LINE_LIMIT);
    bool has_marks = display->guess.has_marks;
    display_destroy(display);
    return has_marks;
}

/* The first line, or nothing if it cannot be read. */
static struct phrase read_title(FILE *stream)
{
    struct text_file file;
    struct phrase title;
    size_t length;
    text_file_init(&file, stream, SCRIPT_SIZE_LIMIT);
    if (text_file_read_line(&file, title.text, sizeof title.text - 1, &length) <= 0)
        length = 0;
    title.text[length] = '\0';
    return title;
}

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

void check_startup(struct report *report)
{
    struct display_config config = report->options->display;
    const char *path = config.startup;
    FILE *stream = path ? fopen(path, "re") : NULL;
    if (path && !stream) {
        bool is_absent = errno == ENOENT;
        report_add(report, is_absent ? WARNING : PROBLEM,
                   "cannot read the start-up script %s: %s; %s", path, strerror(errno),
                   is_absent ? "write it with --learn"
                             : "run chmod a+r on it, and chmod a+x on the folders above it");
        return;
    }
    report_add(report, FINE, "Start-up script: %s", path ? path : "none");
    if (!path)
        return;
    struct phrase title = read_title(stream);
    fclose(stream);
    bool has_marks = run_script(report, config);
    if (starts_with(title.text, DRAFT_TITLE_WITHOUT_MARKS) && !has_marks)
        report_add(
            report, WARNING,
            "%s was learnt by an earlier release, so its lamps and values look live although "
            "they are a guess; run --learn again, or put ? before each line that can change",
            path);
    if (starts_with(title.text, DRAFT_TITLE) &&
        strcmp(title.text + strlen(DRAFT_TITLE), config_label(&config).text) != 0)
        report_add(report, WARNING, "%s was learnt for another model, %s; run --learn again", path,
                   excerpt_string(title.text + strlen(DRAFT_TITLE)).text);
}
