/* What an MSMF320240-2 keeps over a restart, as a small text file in the state folder. */
#pragma once

#include "base/cause.h"

#include <stdint.h>

#define MISUNG_DEFAULT_BAUD 57600
#define MISUNG_DEFAULT_BIAS 385
#define MISUNG_BIAS_LIMIT 1023

struct misung_settings {
    uint32_t baud;
    int bias;
};

/* Leaves `settings` alone unless the file is whole. Having no file yet is no failure. */
int misung_settings_load(struct misung_settings *settings, const char *folder, struct cause *cause);
int misung_settings_save(const struct misung_settings *settings, const char *folder,
                         struct cause *cause);
