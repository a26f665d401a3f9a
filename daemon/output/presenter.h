/* Keeps a scanout's buffers in step with the screen, redrawing only what each has missed. */
#pragma once

#include "daemon/output/notice_sheet.h"
#include "daemon/output/scanout.h"

struct presenter {
    struct screen *screen;
    struct scanout *scanout;
    struct mounting mounting;
    struct screen_watcher watcher;
    struct view view;
    struct projector *projector;
    const struct notice *notice; /* may be NULL */
    struct notice_sheet sheet;
    bool has_strip_at_top;
    uint8_t brightness;
    unsigned next;           /* the buffer that is not on the panel */
    struct damage missed[2]; /* by each buffer, since it was last shown */
};

void presenter_init(struct presenter *presenter, struct screen *screen, struct scanout *scanout,
                    struct mounting mounting);
void presenter_finish(struct presenter *presenter);
void presenter_invalidate(struct presenter *presenter);
void presenter_set_notice(struct presenter *presenter, const struct notice *notice);

bool presenter_is_behind(const struct presenter *presenter, uint8_t brightness);

/* Draws and shows one frame. After a failure it is still behind. */
int presenter_show(struct presenter *presenter, uint8_t brightness);
