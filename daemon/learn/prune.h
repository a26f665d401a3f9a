/* Finds the host's commands that the picture and the settings at the end still depend on. */
#pragma once

#include "daemon/learn/lesson.h"

/* Sets each item's `is_kept`. The lines of a call stay `is_in_call` only if the call is kept, and
 * so stands for them. It fails only with -ENOMEM. */
int prune(struct item *items, size_t count);
