/* Adds glyphs to a mask, from cached bitmaps or straight from their outlines. */
#pragma once

#include "render/text/text_job.h"

#define CACHED_GLYPH_PIXELS (32 * KIB)

/* The mask is dense. Failures show in the job. */
void glyph_paint(struct text_job *job, const struct placed_glyph *glyph, int density,
                 bool may_cache, const struct mask *mask);
