/* The displays that --model can name. */
#pragma once

#include "protocol/cause.h"

#include <stdbool.h>

#define DEFAULT_MODEL "mdp070n"
#define MODEL_NAMES "mdp070n, mdp102n, mdp056n, mdp043n"

struct model {
    char name[16];
    const struct device_ops *ops;
    int width, height;
    bool dots;
};

int model_find(struct model *model, const char *name, struct cause *cause);
