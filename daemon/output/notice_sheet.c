#include "daemon/output/notice_sheet.h"

#include "daemon/output/notice_picture.h"
#include "daemon/system/log.h"

void notice_sheet_init(struct notice_sheet *sheet, const struct notice *notice,
                       const struct view *of, bool is_strip)
{
    struct cause cause;
    box_t panel = of->panel;
    box_t upright = of->rotation % 180 ? box_at(0, 0, box_height(panel), box_width(panel)) : panel;
    *sheet = (struct notice_sheet){.is_strip = is_strip};
    if (notice_picture_create(&sheet->screen, notice, upright, is_strip, &cause) < 0) {
        log_limited("cannot draw the status screen: %s", cause.text);
        return;
    }
    sheet->view = view_of_sheet(of, sheet->screen, &sheet->uncovered);
    sheet->projector = projector_create(sheet->screen, &sheet->view);
}

void notice_sheet_finish(struct notice_sheet *sheet)
{
    projector_destroy(sheet->projector);
    screen_destroy(sheet->screen);
    *sheet = (struct notice_sheet){0};
}
