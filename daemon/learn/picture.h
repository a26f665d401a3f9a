/* A picture of what a start-up script draws, for a person to review. */
#pragma once

#include "daemon/config/options.h"

/* Writes SCRIPT.png from the script alone, as the next boot will draw it. */
int picture_save(const struct options *options, const char *script, struct cause *cause);
