/* Makes a line as a browser would: kerned, joined, and in the order of reading. */
#pragma once

#include "render/text/line.h"

/* Only after harfbuzz_load(). Failures show in the job. */
void line_add_shaped_text(struct line *line, struct text_job *job, const char *text);
