/* Writes a file so that a reader, or a kill at any moment, finds the old one or the new one whole.
 */
#pragma once

#include "base/cause.h"

#include <stdbool.h>
#include <stdio.h>

typedef int file_writer(void *context, FILE *stream);

enum replace_flags {
    REPLACE_DURABLY = 1,     /* also waits for the disk, against a power cut */
    REPLACE_KEEPING_OLD = 2, /* as PATH.old */
};

int replace_file(const char *path, unsigned flags, file_writer *write, void *context,
                 struct cause *cause);

/* For failing early, where the content takes long to make. */
int replace_file_check(const char *path, struct cause *cause);
