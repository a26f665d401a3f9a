/* Letters join, and marks find their place, only within one font. So a word gets a font that has
 * all of it. Failing that each cluster does, and failing that each character. */
#pragma once

#include "render/text/paragraph.h"

/* Gives each character an enum font_number. Failures show in the job. */
void choose_fonts(struct text_job *job, const struct paragraph *paragraph, uint16_t *fonts);
