/* Breaks a text into lines by Unicode's rules, and places those that fit in a box. */
#pragma once

#include "render/text/line.h"
#include "render/text/typesetter.h"

/* The glyphs of all lines go into one, placed from the box's top left corner. Failures show in the
 * job. */
void line_add_wrapped_text(struct line *block, struct text_job *job, const struct text_run *run,
                           const char *text);
