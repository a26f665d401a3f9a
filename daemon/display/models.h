/* The displays that --model can name. */
#pragma once

#include "base/cause.h"
#include "render/hd44780/module.h"

#include <stdbool.h>

#define DEFAULT_MODEL "mdp070n"
#define MODEL_NAMES "mdp070n, mdp102n, mdp056n, mdp043n, msmf320240, mm21ce, hd44780-COLSxROWS"

struct model {
    char name[24];
    const struct display_ops *ops;
    int width, height;
    bool dots;
    struct hd_module module; /* of an HD44780 */
};

int model_find(struct model *model, const char *name, struct cause *cause);
