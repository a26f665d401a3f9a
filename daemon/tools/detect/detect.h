/* Listens to a host at one setting of the port after another. */
#pragma once

#include "daemon/config/options.h"
#include "daemon/tools/detect/verdict.h"

/* Prints a row for each setting. It blocks, and waits `patience` for the first byte. */
int detect_listen(const struct options *options, uint64_t patience, FILE *stream,
                  struct hearing *best, struct cause *cause);
