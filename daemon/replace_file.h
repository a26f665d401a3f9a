/* Writes a file so that a reader, or a kill at any moment, finds the old one or the new one whole.
 */
#pragma once

#include "protocol/cause.h"

#include <stdbool.h>
#include <stdio.h>

typedef int file_writer(void *context, FILE *stream);

/* `durable` also waits for the disk, against a power cut. */
int replace_file(const char *path, bool durable, file_writer *write, void *context,
                 struct cause *cause);
