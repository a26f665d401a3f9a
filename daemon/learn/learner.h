/* --learn: listens to the host, and writes the start-up script at the end. */
#pragma once

#include "daemon/config/options.h"
#include "daemon/display/display.h"

#define FIRMWARE_TIME (10 * SECOND) /* of a boot, before the kernel's clock starts */

struct learner;

/* Whether the display has any use for a script, and that can be written. */
int learner_check(const struct display *display, const char *script, struct cause *cause);

/* With `learn_for` in the options, it ends the loop after that long, or on Enter, and must last
 * until then. */
int learner_create(struct learner **learner, struct display *display, const struct options *options,
                   struct cause *cause);
void learner_destroy(struct learner *learner);

/* Call when the display may have had a command. */
void learner_notify(struct learner *learner);

bool learner_has_heard(const struct learner *learner);

/* Whether the host has sent steadily enough for --silence. The words then say which to give. */
bool learner_suggest_silence(const struct learner *learner, struct cause *words);

/* Fails, and leaves the old script alone, if nothing was heard or a timed run was interrupted. */
int learner_save(struct learner *learner, struct cause *cause);
