/* A notice at the panel's own resolution, upright, ready to be drawn over the picture. */
#pragma once

#include "daemon/output/notice.h"
#include "render/projector.h"

enum notice_place { NOTICE_OVER_ALL, NOTICE_AT_BOTTOM, NOTICE_AT_TOP };

struct notice_sheet {
    struct screen *screen;
    struct projector *projector; /* NULL if there is no sheet */
    struct view view;
    struct panel_split split;
    enum notice_place place;
};

/* `of` is the emulated screen's view. A failure is logged, and leaves no sheet. */
void notice_sheet_init(struct notice_sheet *sheet, const struct notice *notice,
                       const struct view *of, enum notice_place place);
void notice_sheet_finish(struct notice_sheet *sheet);
