#include "daemon/display/families.h"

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

int model_find(struct model *model, const char *name, struct cause *cause)
{
    for (size_t i = 0; families[i]; i++) {
        int result = families[i]->find_model(model, name, cause);
        model->family = result == 0 ? families[i] : model->family;
        if (result != -ENOENT)
            return result;
    }
    return FAIL(cause, -EINVAL, "unknown model; the models are %s", model_names().text);
}

bool is_spelling_of_model(const char *text, const char *name)
{
    for (; *name; name++, text++) {
        text += strspn(text, "-_ ");
        if (tolower((unsigned char)*text) != *name)
            return false;
    }
    return *text == '\0';
}

struct model_names model_names(void)
{
    struct model_names names = {""};
    for (size_t i = 0, used = 0; families[i]; i++, used = strlen(names.text))
        snprintf(names.text + used, sizeof names.text - used, "%s%s", i ? ", " : "",
                 families[i]->model_names);
    return names;
}
