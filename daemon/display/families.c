#include "daemon/display/families.h"

#include "base/language.h"

#include <ctype.h>
#include <errno.h>
#include <string.h>

extern const struct family mdisplay_family, msmf320240_family, mm21ce_family, hd44780_family;

const struct family *const families[] = {
    [FAMILY_MDISPLAY] = &mdisplay_family,
    [FAMILY_MSMF320240] = &msmf320240_family,
    [FAMILY_MM21CE] = &mm21ce_family,
    [FAMILY_HD44780] = &hd44780_family,
    NULL,
};

static bool is_spelling_of(const char *text, const char *name)
{
    for (; *name; name++, text++) {
        text += strspn(text, "-_ ");
        if (tolower((unsigned char)*text) != *name)
            return false;
    }
    return *text == '\0';
}

static int find_in_table(const struct model *row, struct model *model, const char *name)
{
    for (; *row->name; row++) {
        if (is_spelling_of(name, row->name) || (row->alias && is_spelling_of(name, row->alias))) {
            *model = *row;
            return 0;
        }
    }
    return -ENOENT;
}

int model_find(struct model *model, const char *name, struct cause *cause)
{
    for (size_t i = 0; families[i]; i++) {
        const struct family *family = families[i];
        int result = family->find_model ? family->find_model(model, name, cause)
                                        : find_in_table(family->models, model, name);
        if (result == 0)
            model->family = family;
        if (result != -ENOENT)
            return result;
    }
    return FAIL(cause, -EINVAL, _("unknown model; the models are %s"), model_names().text);
}

int families_complete_config(struct display_config *config, struct cause *cause)
{
    for (size_t i = 0; families[i]; i++)
        if (families[i]->complete_config && families[i]->complete_config(config, cause) < 0)
            return -EINVAL;
    return 0;
}

struct phrase model_names(void)
{
    struct phrase names = {""};
    for (size_t i = 0; families[i]; i++)
        for (const struct model *row = families[i]->models; *row->name; row++)
            names = phrase("%s%s%s", names.text, *names.text ? ", " : "", row->name);
    return names;
}
