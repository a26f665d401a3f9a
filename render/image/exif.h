/* Which way up a camera was held, from a JPEG's EXIF block. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* What makes the stored picture upright. The mirroring comes first. */
struct exif_orientation {
    bool mirrors_x, mirrors_y, swaps_axes;
};

/* Takes the body of an APP1 segment. Returns false, and leaves `orientation` alone, unless that is
 * EXIF with a valid orientation for the main picture. */
bool exif_find_orientation(const uint8_t *bytes, size_t length,
                           struct exif_orientation *orientation);
