/* What the host has told an M Display, beside the layers and their pixels. */
#pragma once

#include "render/archive.h"
#include "render/vector/paint.h"
#include "render/vector/path.h"

#include <limits.h>

#define MD_FONT_SIZE_LIMIT 2048
#define MD_PATH_SEGMENT_LIMIT 65536

/* In the order of TextAlign's keywords. */
enum md_align { MD_ALIGN_LEFT, MD_ALIGN_CENTER, MD_ALIGN_RIGHT };

struct md_state {
    struct paint paint;
    struct pen pen;
    struct path path;
    double font_size;
    char font_name[PATH_MAX]; /* on the card; empty for the built-in font */
    bool font_in_memory;
    enum md_align align;
    bool shapes_text;
};

/* It arrives zeroed the first time. */
void md_state_reset(struct md_state *state);
void md_state_finish(struct md_state *state);
void md_state_archive(struct md_state *state, struct archive *archive);
void md_paint_archive(struct paint *paint, struct archive *archive);
