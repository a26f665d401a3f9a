/* The M Display's models, and its own options. */
#include "base/language.h"
#include "base/option_value.h"
#include "daemon/display/mdisplay/mdisplay.h"

#include <errno.h>
#include <string.h>

#define SIDE_LIMIT 4096

const struct model mdisplay_models[] = {
    {"mdp070n", .width = 800, .height = 480},
    {"mdp102n", .width = 800, .height = 480},
    {"mdp056n", .width = 640, .height = 480},
    {"mdp043n", .width = 480, .height = 272},
    {.name = ""},
};

static int parse_size(struct display_config *config, const char *value, struct cause *cause)
{
    int width, height;
    if (!option_size(value, strlen(value), SIDE_LIMIT, &width, &height))
        return FAIL(cause, -EINVAL, _("expected WIDTHxHEIGHT, each from 1 to %d"), SIDE_LIMIT);
    config_choose(config, "width", width);
    config_choose(config, "height", height);
    return 0;
}

static int parse_density(struct display_config *config, const char *value, struct cause *cause)
{
    static const char *const densities[] = {"auto", "1", "2", "3", "4", NULL};
    return option_keyword(value, densities, &config->density, cause);
}

static int parse_colors(struct display_config *config, const char *value, struct cause *cause)
{
    static const char *const choices[] = {"auto", "565", "full", NULL};
    return option_keyword(value, choices, (int *)&config->colors, cause);
}

const struct family_option mdisplay_options[] = {
    {"size", "WxH", "another screen size for an M Display", "model", parse_size},
    {"density", "N", "an M Display's pixels to the host's one: auto (default), 1 to 4", "scale",
     parse_density},
    {"colors", "DEPTH", "an M Display's: auto (default), 565 or full", "scale", parse_colors},
    {0},
};

int mdisplay_complete_config(struct display_config *config, struct cause *cause)
{
    struct model *model = &config->model;
    if (model->family == &mdisplay_family) {
        model->width = config_choice(config, "width", model->width);
        model->height = config_choice(config, "height", model->height);
        return 0;
    }
    if (config_choice(config, "width", 0) > 0)
        return FAIL(cause, -EINVAL, "--size is for the M Display models only");
    if (config->density > 1)
        return FAIL(cause, -EINVAL, "--density is for the M Display models only");
    if (config->colors == COLORS_565)
        return FAIL(cause, -EINVAL, "--colors is for the M Display models only; see --mono-colors");
    return 0;
}
