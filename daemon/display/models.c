#include "daemon/display/models.h"

#include "daemon/display/display.h"

#include <ctype.h>
#include <errno.h>
#include <string.h>
#include <strings.h>

#define HD44780 "hd44780"
#define SEPARATORS "-_ "

static const struct model models[] = {
    {"mdp070n", &mdisplay_ops, 800, 480, .dots = false},
    {"mdp102n", &mdisplay_ops, 800, 480, .dots = false},
    {"mdp056n", &mdisplay_ops, 640, 480, .dots = false},
    {"mdp043n", &mdisplay_ops, 480, 272, .dots = false},
    {"msmf320240", &msmf320240_ops, 320, 240, .dots = true},
    {"mm21ce", &mm21ce_ops, 240, 128, .dots = true},
};

/* Reads the separator and up to two digits. Returns 0 if they are not there. */
static int read_count(const char **text, char separator)
{
    int count = 0;
    if (tolower((unsigned char)**text) != separator)
        return 0;
    for (++*text; isdigit((unsigned char)**text) && count < 10; ++*text)
        count = count * 10 + (**text - '0');
    return count;
}

static int find_hd44780(struct model *model, const char *rest, struct cause *cause)
{
    struct hd_module module = {.columns = read_count(&rest, '-')};
    module.rows = read_count(&rest, 'x');
    module.tall = strcasecmp(rest, "-5x10") == 0;
    module.split = strcasecmp(rest, "-split") == 0;
    if (module.columns < HD_MIN_COLUMNS || module.columns > HD_MAX_COLUMNS ||
        (module.rows != 1 && module.rows != 2 && module.rows != 4) ||
        module.columns * module.rows > HD_DDRAM_SIZE)
        return FAIL(cause, -EINVAL,
                    "expected " HD44780 "-COLSxROWS, with 8 to 40 columns, 1, 2 or 4 rows, and at "
                    "most the 80 characters that one chip drives");
    if (*rest && (module.rows != 1 || !(module.tall || (module.split && module.columns % 2 == 0))))
        return FAIL(cause, -EINVAL,
                    "only a size of one row takes an ending: -5x10, or -split for even columns");
    *model = (struct model){"",   &hd44780_ops, hd_module_width(&module), hd_module_height(&module),
                            true, module};
    snprintf(model->name, sizeof model->name, HD44780 "-%dx%d%s", module.columns, module.rows,
             module.tall    ? "-5x10"
             : module.split ? "-split"
                            : "");
    return 0;
}

/* Labels and manuals differ in case and in hyphens: MDP070N, MDP-070N. */
static bool is_spelling_of(const char *text, const char *name)
{
    for (; *name; name++, text++) {
        text += strspn(text, SEPARATORS);
        if (tolower((unsigned char)*text) != *name)
            return false;
    }
    return *text == '\0';
}

int model_find(struct model *model, const char *name, struct cause *cause)
{
    if (strncasecmp(name, HD44780, strlen(HD44780)) == 0)
        return find_hd44780(model, name + strlen(HD44780), cause);
    if (is_spelling_of(name, "msmf3202402")) /* MSMF320240-2, its full name */
        name = "msmf320240";
    for (size_t i = 0; i < ARRAY_LENGTH(models); i++) {
        if (is_spelling_of(name, models[i].name)) {
            *model = models[i];
            return 0;
        }
    }
    return FAIL(cause, -EINVAL, "unknown model; the models are " MODEL_NAMES);
}
