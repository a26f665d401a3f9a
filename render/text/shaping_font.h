/* A font as HarfBuzz sees it. HarfBuzz gets copies of the tables of rules, and asks us for all
 * else, so no file is mapped and no outline is read twice. */
#pragma once

#include "render/text/harfbuzz.h"
#include "render/text/text_job.h"

struct shaping_font {
    struct text_job *job;
    struct font *font;
    uint16_t number; /* an enum font_number */
};

/* Positions come out in font units. Failures show in the job. */
void shaping_font_shape(struct shaping_font *font, hb_buffer_t *buffer);
