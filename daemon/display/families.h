/* The one list of display families. */
#pragma once

#include "daemon/display/family.h"

#define DEFAULT_MODEL "mdp070n"

/* By enum family_id, up to a NULL. */
extern const struct family *const families[];

int model_find(struct model *model, const char *name, struct cause *cause);

/* For a family's `find_model`. Labels and manuals differ in case and in hyphens. */
bool is_spelling_of_model(const char *text, const char *name);

struct model_names {
    char text[160];
};

/* All of them, with commas between. */
struct model_names model_names(void);
