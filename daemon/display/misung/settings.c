#include "daemon/display/misung/settings.h"

#include <limits.h>

static const struct saved_field fields[] = {
    {"baud", offsetof(struct misung_settings, baud), .high = INT_MAX},
    {"bias", offsetof(struct misung_settings, bias), .high = MISUNG_BIAS_LIMIT},
};

static bool is_valid(const void *settings)
{
    return baud_is_standard(((const struct misung_settings *)settings)->baud);
}

const struct saved_form misung_settings_form = {"msmf320240", fields, ARRAY_LENGTH(fields),
                                                sizeof(struct misung_settings), is_valid};
