/* A sheet of dots that are lit or not, and shapes on it. What is off the sheet is clipped. */
#pragma once

#include "render/box.h"

#include <stdint.h>

enum { DOT_LIT = 1, DOT_UNCONFIRMED = 2 };

struct dots {
    int width, height;
    uint8_t *lit;  /* a byte for each dot, of DOT_LIT and DOT_UNCONFIRMED */
    uint8_t mark;  /* DOT_UNCONFIRMED or 0, for every dot that is written */
    box_t changed; /* for whoever shows them to reset */
};

int dots_init(struct dots *dots, int width, int height);
void dots_finish(struct dots *dots);

static inline box_t dots_bounds(const struct dots *dots)
{
    return box_at(0, 0, dots->width, dots->height);
}

static inline uint8_t *dots_row(const struct dots *dots, int y)
{
    return dots->lit + (size_t)y * (size_t)dots->width;
}

void dots_fill(struct dots *dots, box_t box, bool lit);
void dots_mark_all_unconfirmed(struct dots *dots);
void dots_frame(struct dots *dots, box_t box, bool lit);

/* Includes both ends, and takes the same dots in either direction. */
void dots_line(struct dots *dots, int x1, int y1, int x2, int y2, bool lit);

/* It reaches `a` dots to each side and `b` up and down. Its outline is the filled one's rim. */
void dots_ellipse(struct dots *dots, int x, int y, int a, int b, bool filled, bool lit);
