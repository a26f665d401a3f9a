/* --learn: listens to the host, and writes the start-up script at the end. */
#pragma once

#include "daemon/config/options.h"
#include "daemon/display/display.h"

struct learner;

/* With `learn_for` in the options, it ends the loop after that long, or on Enter. */
int learner_create(struct learner **learner, struct display *display, const struct options *options,
                   struct cause *cause);
void learner_destroy(struct learner *learner);

/* Call when the display may have had a command. */
void learner_notify(struct learner *learner);

/* Fails, and leaves the old script alone, if nothing was heard or a timed run was interrupted. */
int learner_save(struct learner *learner, struct cause *cause);
