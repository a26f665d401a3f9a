/* A reply that one run of mdisplayctl gave up on can arrive during the next. An empty file, there
 * while a run is under way and left if it ends behind, tells the next run to catch up first. */
#pragma once

#include <stdbool.h>

void unanswered_begin(const char *port, bool is_tcp);
void unanswered_end(void);
