/* What an MSMF320240-2 keeps over a restart. */
#pragma once

#include "daemon/display/saved_settings.h"

#define MISUNG_DEFAULT_BAUD 57600
#define MISUNG_DEFAULT_BIAS 385
#define MISUNG_BIAS_LIMIT 1023

struct misung_settings {
    uint32_t baud;
    int bias;
};

extern const struct saved_form misung_settings_form;
