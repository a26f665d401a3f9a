/* Makes a line as a browser would: kerned, joined, and in the order of reading. */
#pragma once

#include "render/text/line.h"
#include "render/text/paragraph.h"

/* Only after harfbuzz_load(). Failures show in the job. */
void line_add_shaped_text(struct line *line, struct text_job *job, const char *text);

/* One line of a paragraph, in the fonts that choose_fonts() gave it. */
void line_add_shaped_span(struct line *line, struct text_job *job, struct paragraph *paragraph,
                          const uint16_t *fonts, struct span span);
