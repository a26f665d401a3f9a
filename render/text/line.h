/* A text as glyphs along a baseline, from left to right. It holds at any size, place and angle. */
#pragma once

#include "render/text/text_job.h"

struct line_glyph {
    struct glyph_id id;
    struct point at; /* in ems, along and below the baseline */
    struct glyph_metrics metrics;
};

struct line {
    struct line_glyph *glyphs; /* those with ink */
    size_t count, capacity;
    double advance; /* the length of the baseline, in ems */
    double reach;   /* glyphs further along could not show, and take no memory */
    bool is_cut;    /* there were such */
};

/* Steps over a character, and returns its code, or 0 for one that takes no room. */
uint32_t line_next_code(const char **next, const char *end);

/* Failures of these three show in the job. */
void line_add_glyph(struct line *line, struct text_job *job, const struct line_glyph *glyph);
void line_add_character(struct line *line, struct text_job *job, uint32_t code);

/* One glyph for each character, in the order given and without kerning. */
void line_add_plain_text(struct line *line, struct text_job *job, const char *text);

void line_finish(struct line *line);
