/* Scales a picture with a Catmull-Rom filter, a few rows at a time. Beyond its edges a picture is
 * taken to go on as it ends, so it stays inside its rectangle and meets its neighbour without a
 * seam.
 */
#pragma once

#include "render/image/image.h"

#define RESAMPLER_REACH 2 /* when enlarging: source pixels beyond those that it is asked for */

struct resampler;

/* Makes the part `kept` of the source at another size. The source must outlast it. NULL without
 * memory. */
struct resampler *resampler_create(const struct image *source, int width, int height, box_t kept);
void resampler_destroy(struct resampler *resampler);

/* Returns -EINPROGRESS until the picture is complete, and then hands it over. */
int resampler_step(struct resampler *resampler, struct image *image);
