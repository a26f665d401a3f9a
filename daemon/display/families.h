/* The one list of display families. */
#pragma once

#include "daemon/display/family.h"

#define DEFAULT_MODEL "mdp070n"

/* By enum family_id, up to a NULL. */
extern const struct family *const families[];

/* Labels and manuals differ in case and in hyphens, so those do not count. */
int model_find(struct model *model, const char *name, struct cause *cause);

/* Lets each family add its part, and refuse its options on another's model. */
int families_complete_config(struct display_config *config, struct cause *cause);

/* All of them, with commas between. */
struct phrase model_names(void);
