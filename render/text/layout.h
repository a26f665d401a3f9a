/* Places a line's characters: one after another, without kerning. */
#pragma once

#include "render/text/text_job.h"

/* The glyphs that have ink inside a box. */
struct layout {
    struct placed_glyph *glyphs;
    size_t count, capacity;
    struct bounds ink;
    bool is_clipped; /* some ink lies outside */
};

/* The length of the baseline, in ems. */
double layout_measure(struct text_job *job, const char *text);

/* Also counts the work of drawing the glyphs. Failures show in the job. */
void layout_init(struct layout *layout, struct text_job *job, const char *text, struct point origin,
                 box_t clip);
void layout_finish(struct layout *layout);
