/* Puts a line's glyphs on a layer, at the job's size and angle. */
#pragma once

#include "render/text/line.h"

/* The glyphs that have ink inside a box. */
struct layout {
    struct placed_glyph *glyphs;
    size_t count;
    struct bounds ink;
    bool is_clipped;   /* some ink lies outside */
    bool lacks_glyphs; /* all the ink of some does */
};

/* How many ems along a baseline that starts here a glyph can still show. */
double layout_reach(const struct text_job *job, struct point start);

/* Also counts the work of drawing the glyphs. Failures show in the job. */
void layout_init(struct layout *layout, struct text_job *job, const struct line *line,
                 struct point start, box_t clip);
void layout_finish(struct layout *layout);
