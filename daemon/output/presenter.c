#include "daemon/output/presenter.h"

#include "daemon/system/log.h"

#include <errno.h>

void presenter_init(struct presenter *presenter, struct screen *screen, struct scanout *scanout,
                    struct mounting mounting)
{
    *presenter = (struct presenter){.screen = screen, .scanout = scanout, .mounting = mounting};
    if (!view_margins_leave_room(mounting, scanout->width, scanout->height))
        log_limited("ignoring margins = %d,%d,%d,%d: they leave no room for a picture on this "
                    "panel of %dx%d pixels",
                    mounting.margins.top, mounting.margins.right, mounting.margins.bottom,
                    mounting.margins.left, scanout->width, scanout->height);
    damage_init(&presenter->missed[0]);
    damage_init(&presenter->missed[1]);
    screen_watch(screen, &presenter->watcher);
    presenter_invalidate(presenter);
}

void presenter_finish(struct presenter *presenter)
{
    screen_unwatch(presenter->screen, &presenter->watcher);
    projector_destroy(presenter->projector);
    notice_sheet_finish(&presenter->sheet);
    damage_finish(&presenter->missed[0]);
    damage_finish(&presenter->missed[1]);
}

static void add_missed(struct presenter *presenter, box_t panel_box)
{
    for (unsigned i = 0; i < presenter->scanout->buffer_count; i++)
        damage_add(&presenter->missed[i], panel_box);
}

void presenter_invalidate(struct presenter *presenter)
{
    add_missed(presenter, box_at(0, 0, presenter->scanout->width, presenter->scanout->height));
}

void presenter_set_notice(struct presenter *presenter, const struct notice *notice)
{
    presenter->notice = notice;
    presenter->has_strip_at_top &= notice != NULL;
    notice_sheet_finish(&presenter->sheet);
    presenter_invalidate(presenter);
}

static void prepare_notice(struct presenter *presenter)
{
    struct notice_sheet *sheet = &presenter->sheet;
    enum notice_place place = presenter->has_strip_at_top ? NOTICE_AT_TOP : NOTICE_AT_BOTTOM;
    if (!presenter->notice->is_caption && screen_is_blank(presenter->screen))
        place = NOTICE_OVER_ALL;
    if (sheet->projector && sheet->place == place &&
        sheet->view.rotation == presenter->view.rotation)
        return;
    notice_sheet_finish(sheet);
    notice_sheet_init(sheet, presenter->notice, &presenter->view, place);
    presenter_invalidate(presenter);
}

/* Under the notice nothing is drawn: with a single buffer it would flicker. */
static void draw_box(struct presenter *presenter, box_t box, uint8_t brightness)
{
    const struct scanout_buffer *buffer = &presenter->scanout->buffers[presenter->next];
    const struct notice_sheet *sheet = &presenter->sheet;
    if (sheet->projector) {
        box_t covered = box_intersect(box, sheet->split.covered);
        if (!box_is_empty(covered))
            projector_draw(sheet->projector, buffer, covered, UINT8_MAX);
        box = box_intersect(box, sheet->split.uncovered);
    }
    if (!box_is_empty(box))
        projector_draw(presenter->projector, buffer, box, brightness);
}

bool presenter_is_behind(const struct presenter *presenter, uint8_t brightness)
{
    unsigned count = presenter->scanout->buffer_count;
    const struct damage *on_panel = &presenter->missed[(presenter->next + count - 1) % count];
    return !damage_is_empty(on_panel) || brightness != presenter->brightness ||
           screen_has_news(presenter->screen, &presenter->watcher);
}

static int take_news(struct presenter *presenter, uint8_t brightness)
{
    const struct scanout *scanout = presenter->scanout;
    struct view view =
        view_layout(presenter->screen, presenter->mounting, scanout->width, scanout->height);
    screen_compose(presenter->screen);
    if (!presenter->projector || !view_equal(&view, &presenter->view)) {
        projector_destroy(presenter->projector);
        presenter->view = view;
        presenter->projector = projector_create(presenter->screen, &view);
        presenter_invalidate(presenter);
        if (!presenter->projector)
            return -ENOMEM;
    }
    if (brightness != presenter->brightness)
        presenter_invalidate(presenter);
    presenter->brightness = brightness;
    if (presenter->notice)
        prepare_notice(presenter);

    int count;
    const box_t *boxes = damage_boxes(&presenter->watcher.damage, &count);
    for (int i = 0; i < count; i++) {
        projector_update(presenter->projector, boxes[i]);
        add_missed(presenter, view_box_to_panel(&view, boxes[i]));
    }
    damage_clear(&presenter->watcher.damage);
    return 0;
}

int presenter_show(struct presenter *presenter, uint8_t brightness)
{
    struct scanout *scanout = presenter->scanout;
    struct damage *missed = &presenter->missed[presenter->next];
    int result = take_news(presenter, brightness);
    if (result < 0)
        return result;
    int count;
    const box_t *boxes = damage_boxes(missed, &count);
    for (int i = 0; i < count; i++)
        draw_box(presenter, boxes[i], brightness);
    /* Some drivers keep a copy of each buffer and others one of the panel. What this buffer missed
     * covers both. */
    result = scanout->ops->show(scanout, presenter->next, missed);
    if (result < 0)
        return result;
    damage_clear(missed);
    presenter->next = (presenter->next + 1) % scanout->buffer_count;
    if (scanout->contents_lost)
        presenter_invalidate(presenter);
    scanout->contents_lost = false;
    return 0;
}
