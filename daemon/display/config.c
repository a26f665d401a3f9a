#include "daemon/display/config.h"

#include "daemon/display/family.h"

#include <assert.h>
#include <string.h>

/* Or else the first free place. */
static size_t find_choice(const struct display_config *config, const char *name)
{
    size_t i = 0;
    while (config->choices[i].name && strcmp(config->choices[i].name, name) != 0)
        i++;
    assert(i + 1 < CHOICE_LIMIT);
    return i;
}

void config_choose(struct display_config *config, const char *name, int value)
{
    config->choices[find_choice(config, name)] = (struct choice){name, value};
}

int config_choice(const struct display_config *config, const char *name, int otherwise)
{
    const struct choice *choice = &config->choices[find_choice(config, name)];
    return choice->name ? choice->value : otherwise;
}

struct phrase config_label(const struct display_config *config)
{
    if (config->variant == 0)
        return phrase("%s", config->model.name);
    return phrase("%s (%s)", config->model.name,
                  config->model.family->variant_name(config->variant));
}
