/* A notice at the panel's own resolution, upright, ready to be drawn over the picture. */
#pragma once

#include "daemon/output/notice.h"
#include "render/projector.h"

struct notice_sheet {
    struct screen *screen;
    struct projector *projector; /* NULL if there is no sheet */
    struct view view;
    box_t uncovered; /* of the panel */
    bool is_strip;   /* at the bottom, rather than over all */
};

/* `of` is the emulated screen's view. A failure is logged, and leaves no sheet. */
void notice_sheet_init(struct notice_sheet *sheet, const struct notice *notice,
                       const struct view *of, bool is_strip);
void notice_sheet_finish(struct notice_sheet *sheet);
