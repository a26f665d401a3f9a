/* Walks the card, and names what keeps any display from its files. */
#include "daemon/display/card_name.h"
#include "daemon/tools/check/path.h"
#include "daemon/tools/check/report.h"

#include <errno.h>
#include <fts.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#define ENTRY_LIMIT 2000
#define FINDING_LIMIT 40

struct walk {
    struct card_survey survey;
    struct report *report;
    const struct card_rules *rules;
    struct path root;
    unsigned entries, files, findings;
    bool top_is_used, top_has_files;
    struct excerpt lone_folder; /* if the top has nothing else */
    bool said_too_deep;
};

static void report_up_to_the_limit(void *context, enum severity severity, const char *text)
{
    struct walk *walk = context;
    if (++walk->findings > FINDING_LIMIT)
        walk->report->counts[severity]++;
    else
        report_add(walk->report, severity, "%s", text);
}

/* What Windows, macOS, Android and fsck leave on a card. */
static bool is_litter(const char *name)
{
    static const char *const names[] = {"System Volume Information",
                                        "$RECYCLE.BIN",
                                        "Thumbs.db",
                                        "desktop.ini",
                                        "__MACOSX",
                                        "LOST.DIR",
                                        "lost+found"};
    for (size_t i = 0; i < ARRAY_LENGTH(names); i++)
        if (strcasecmp(name, names[i]) == 0)
            return true;
    return *name == '.';
}

static const char *path_on_card(const struct walk *walk, const FTSENT *entry)
{
    const char *path = entry->fts_path + strlen(walk->root.text);
    return path + strspn(path, "/");
}

static void note_unreadable(struct walk *walk, const char *path, int error)
{
    if (error == EACCES)
        card_finding(&walk->survey, PROBLEM, "%s: no permission to read it; run chmod -R a+rX %s",
                     path, walk->root.text);
    else
        card_finding(&walk->survey, PROBLEM, "%s: cannot read it: %s; copy it again", path,
                     strerror(error));
}

/* Only the files at the top can tell a card that is one folder too deep from a tidy one. */
static void survey_top(struct walk *walk, const FTSENT *first)
{
    const FTSENT *folder = NULL;
    unsigned folders = 0;
    for (const FTSENT *entry = first; entry; entry = entry->fts_link) {
        if (is_litter(entry->fts_name))
            continue;
        walk->top_is_used |= walk->rules->belongs_at_top(&walk->survey, entry->fts_name);
        if (entry->fts_info == FTS_D) {
            folder = entry;
            folders++;
        } else {
            walk->top_has_files = true;
        }
    }
    if (folders == 1 && !walk->top_has_files)
        walk->lone_folder = excerpt_string(folder->fts_name);
}

static void check_depth(struct walk *walk, const FTSENT *entry)
{
    if (walk->top_is_used || walk->said_too_deep ||
        !walk->rules->belongs_at_top(&walk->survey, entry->fts_name))
        return;
    const char *path = path_on_card(walk, entry);
    /* Beside other files, the folder may be a backup. */
    card_finding(&walk->survey, walk->top_has_files ? WARNING : PROBLEM,
                 "%s is too deep for the display to find; move all that is in %.*s up to %s", path,
                 (int)(strrchr(path, '/') - path), path, walk->root.text);
    walk->said_too_deep = true;
}

/* It looks at the later entries only, so each pair is named once. */
static void check_for_twin(struct walk *walk, const FTSENT *entry)
{
    struct card_name name;
    card_name_init(&name, entry->fts_name);
    const FTSENT *other = entry->fts_link;
    for (int i = 0; other && i < ENTRY_LIMIT; other = other->fts_link, i++)
        if (card_name_matches(&name, other->fts_name))
            card_finding(&walk->survey, WARNING,
                         "%s and %s are one name on a memory card; remove one of them",
                         path_on_card(walk, entry), other->fts_name);
}

static void check_file(struct walk *walk, const FTSENT *entry)
{
    const char *path = path_on_card(walk, entry);
    struct card card = {.folder = walk->root.text};
    struct card_file file;
    struct cause cause;
    walk->files++;
    check_depth(walk, entry);
    if (walk->rules->settings_file && strcasecmp(path, walk->rules->settings_file) == 0 &&
        access(entry->fts_path, F_OK) == 0)
        return; /* the display has read it, and said what is wrong */
    if (card_open(&card, path, &file, &cause) == 0) {
        close(file.fd);
        walk->rules->check_file(&walk->survey, path, walk->top_is_used);
    } else if (entry->fts_info == FTS_SL) {
        card_finding(&walk->survey, PROBLEM, "%s: %s; put a copy in the link's place", path,
                     cause.text);
    } else if (access(entry->fts_path, R_OK) < 0) {
        note_unreadable(walk, path, errno);
    } else {
        card_finding(&walk->survey, PROBLEM, "%s: %s; rename or remove it", path,
                     strchr(path, '\\') ? "a backslash in a name is taken for a slash"
                                        : cause.text);
    }
}

/* Such a folder is walked under its own name. */
static bool is_link_to_card_folder(const struct walk *walk, const FTSENT *entry)
{
    struct stat status;
    return entry->fts_info == FTS_SL && stat(entry->fts_path, &status) == 0 &&
           S_ISDIR(status.st_mode) &&
           path_is_within(path_resolve(entry->fts_path).text, walk->root.text);
}

/* Returns false for a folder that is not to be entered. */
static bool visit(struct walk *walk, const FTSENT *entry)
{
    if (is_litter(entry->fts_name))
        return false;
    walk->entries++;
    check_for_twin(walk, entry);
    if (entry->fts_info == FTS_D && access(entry->fts_path, R_OK | X_OK) < 0) {
        note_unreadable(walk, path_on_card(walk, entry), errno);
        return false;
    }
    if (entry->fts_info != FTS_D && !is_link_to_card_folder(walk, entry))
        check_file(walk, entry);
    return true;
}

static int by_name(const FTSENT **a, const FTSENT **b)
{
    return strcmp((*a)->fts_name, (*b)->fts_name);
}

static void summarize(struct walk *walk, bool is_complete)
{
    struct card_survey *survey = &walk->survey;
    if (*walk->lone_folder.text && walk->rules->settings_file && !walk->said_too_deep)
        card_finding(survey, WARNING,
                     "all is in the folder %s; move it up, unless the host names that folder (an "
                     "empty %s at the top then ends this warning)",
                     walk->lone_folder.text, walk->rules->settings_file);
    if (walk->findings > FINDING_LIMIT)
        report_add(walk->report, FINE, "and %u more", walk->findings - FINDING_LIMIT);
    if (!is_complete)
        report_add(walk->report, WARNING, "only the first %d files and folders were checked",
                   ENTRY_LIMIT);
    report_add(walk->report, FINE, "Files: %u. Usable pictures: %u, fonts: %u, scripts: %u.",
               walk->files, survey->pictures, survey->fonts, survey->scripts);
}

void check_card(struct report *report, struct display *display)
{
    if (!display->card.folder || !display->family->card_rules)
        return;
    struct walk walk = {
        .survey = {.display = display, .report = report_up_to_the_limit, .context = &walk},
        .report = report,
        .rules = display->family->card_rules,
        .root = path_resolve(display->card.folder),
    };
    report_section("The card's files");
    FTS *tree = fts_open((char *[]){walk.root.text, NULL}, FTS_PHYSICAL | FTS_NOCHDIR, by_name);
    if (!tree) {
        note_unreadable(&walk, walk.root.text, errno);
        return;
    }
    FTSENT *entry;
    while ((entry = fts_read(tree))) {
        if (entry->fts_info == FTS_DP)
            continue;
        if (entry->fts_level == FTS_ROOTLEVEL)
            survey_top(&walk, fts_children(tree, 0));
        else if (walk.entries == ENTRY_LIMIT)
            break;
        else if (!visit(&walk, entry))
            fts_set(tree, entry, FTS_SKIP);
    }
    summarize(&walk, entry == NULL);
    fts_close(tree);
}
